(* TRUSTED: the program ncrank-verified. It says VERIFIED only if the proved function accepts, and
   takes the digest from the proved encoder. A mistake in reader/ can only make a file fail. *)

(* The bytes of the statement, which must be those of the file after its first nine. *)
let bytes_of statement (file : string) : string =
  let expect byte at =
    if at < String.length file && Z.equal byte (Z.of_int (Char.code file.[at])) then at + 1
    else Refusal.reject "7.1" (Printf.sprintf "the statement is not in its one encoding, at byte %d" at) in
  String.sub file 9 (Proved.Bytes.encode expect statement 9 - 9)

let verify (file : string) : string =
  let statement, rank, evidence = Certificate.read file in
  let bytes = bytes_of statement file in
  if not (Guard.is_field statement.field) then Refusal.reject "2.1" "the field is neither Q nor a prime below 2^63";
  if not (Guard.has_proper_names statement) then Refusal.reject "2.2" "a name is not valid, or is used twice";
  if not (Guard.is_of_one_kind statement) then Refusal.reject "2.7, 2.10 or 2.11" "it is neither an identity nor a matrix";
  if Proved.check statement rank evidence then
    Printf.sprintf "%s, digest %s" (Claim.words statement rank) Sha256.(to_hex (string bytes))
  else Refusal.of_fault (Proved.first_fault statement rank evidence)

let contents (path : string) : string =
  let channel = if path = "-" then stdin else open_in_bin path and buffer = Buffer.create 65536 in
  (try while true do Buffer.add_channel buffer channel 65536; Budget.allow_bytes (Buffer.length buffer) done
   with End_of_file -> close_in channel);
  Buffer.contents buffer

(* Control characters, and the blocks of UTF-8 that can end a line or reorder it, are escaped. *)
let printable path =
  if String.exists (fun c -> c < ' ' || String.contains "\x7f\xc2\xd8\xe2" c) path then String.escaped path else path

(* By this type, a result that is Ok can only be what the work returned. *)
let within_budget : 'a. (unit -> 'a) -> ('a, Refusal.t) result = Budget.run

let judge (path : string) : int =
  match within_budget (fun () -> verify (contents path)) with
  | Ok claim -> Printf.printf "VERIFIED %s: %s\n%!" (printable path) claim; 0
  | Error refusal -> max 1 (Refusal.report (printable path) refusal)

let () =
  match List.map judge (Arguments.paths ()) with
  | exception Sys_error reason -> prerr_endline ("ERROR cannot write the report: " ^ reason); Unix._exit 2
  | [] -> exit 2
  | codes -> exit (if List.for_all (( = ) 0) codes then 0 else List.fold_left min 3 (List.filter (( <> ) 0) codes))
