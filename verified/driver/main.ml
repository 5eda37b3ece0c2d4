(* TRUSTED: the program ncrank-verified. It says VERIFIED only if the proved function accepts, and
   takes the digest from the proved encoder. A mistake in reader/ can only make a file fail. *)

(* The bytes of the statement, which must be those of the file after its first nine. *)
let bytes_of statement (file : string) : string =
  let expect byte at =
    if at < String.length file && Z.equal byte (Z.of_int (Char.code file.[at])) then at + 1
    else Refusal.reject "7.1" (Printf.sprintf "the statement is not in its one encoding, at byte %d" at) in
  String.sub file 9 (Proved.Bytes.encode expect statement 9 - 9)

(* The theorem speaks of fields in which p is zero, so it is about GF(p) only if p is prime. GMP's
   test is exact below 2^64. *)
let is_field p = Z.sign p = 0 || (Z.sign p > 0 && Z.numbits p <= 63 && Z.probab_prime p 30 > 0)

let verify (file : string) : string =
  let statement, rank, evidence = Certificate.read file in
  let bytes = bytes_of statement file in
  if not (is_field statement.field) then Refusal.reject "2.1" "the field is neither Q nor a prime below 2^63";
  if not (Claim.has_proper_names statement) then Refusal.reject "2.2" "a name is not valid, or is used twice";
  if Proved.check statement rank evidence then
    Printf.sprintf "%s, digest %s" (Claim.words statement rank) Sha256.(to_hex (string bytes))
  else Refusal.of_fault (Proved.first_fault statement rank evidence)

(* Whatever could move the cursor or pass for another line is written as an escape. *)
let printable path =
  if String.for_all (fun c -> c >= ' ' && c <= '~') path then path else String.escaped path

let judge path : int =
  match Budget.run path verify with
  | Ok claim -> Printf.printf "VERIFIED %s: %s\n%!" (printable path) claim; 0
  | Error failure -> Refusal.report (printable path) failure

let () =
  let codes = List.map judge (Budget.paths_from_arguments ()) in
  exit (match List.filter (( <> ) 0) codes with [] -> 0 | failed -> List.fold_left min 3 failed)
