(* The command line, and the time and memory that one file may take. *)
open Refusal

let usage =
  "Verifies certificates of noncommutative rank, with a checker that is proved sound in Coq.\n\n\
   Usage: ncrank-verified [--unlimited] CERT...\n\n\
  \  CERT         a certificate, or - for standard input\n\
  \  --unlimited  lift the limits on time, memory and sizes\n\n\
   Exit codes: 0 all verified, 1 rejected, 2 error, 3 over a limit (no verdict).\n"

let unlimited = ref false
let lift = "; --unlimited lifts this limit"

let paths_from_arguments () : string list =
  let stop reason = Printf.eprintf "ERROR %s\n\n%s" reason usage; exit 2 in
  let is_path = function
    (* Beside a file, exit code 0 would pass for a verdict. *)
    | "-h" | "--help" -> print_string usage; exit (if Array.length Sys.argv = 2 then 0 else 2)
    | "--unlimited" -> unlimited := true; false
    | word when String.length word > 1 && word.[0] = '-' -> stop ("unknown option " ^ String.escaped word)
    | _ -> true in
  match List.filter is_path (List.tl (Array.to_list Sys.argv)) with
  | [] -> stop "name a certificate"
  | paths -> paths

(* A few bytes can ask for a huge matrix, so sizes are compared before anything is built. *)
let allow (what : string) ~(limit : int) (amount : int) : unit =
  if amount > limit && not !unlimited then
    over_limit (Printf.sprintf "%s: more than %d%s" what limit lift)

let contents path : string =
  if path <> "-" && Sys.is_directory path then raise (Refused (Failed "it is a folder; name the files in it"));
  let channel = if path = "-" then stdin else open_in_bin path and buffer = Buffer.create 65536 in
  Fun.protect ~finally:(fun () -> close_in_noerr channel) @@ fun () ->
  (try
     while true do
       Buffer.add_channel buffer channel 65536;
       allow "the bytes of the file" ~limit:1_000_000_000 (Buffer.length buffer)
     done
   with End_of_file -> ());
  Buffer.contents buffer

let watched (bytes : int) (work : unit -> 'a) : 'a =
  let seconds = 20 + (bytes / 20_000) and megabytes = 2_000 + (bytes / 2_000) and start = Sys.time () in
  let look _ =
    let usage = Gc.quick_stat () in
    allow "the seconds of work" ~limit:seconds (int_of_float (ceil (Sys.time () -. start)));
    allow "the megabytes of memory" ~limit:megabytes ((usage.heap_words + usage.stack_size) / 125_000) in
  let every interval = ignore (Unix.setitimer ITIMER_VIRTUAL { it_interval = interval; it_value = interval }) in
  Sys.set_signal Sys.sigvtalrm (Signal_handle look);
  every 0.1;
  Fun.protect ~finally:(fun () -> Sys.set_signal Sys.sigvtalrm Signal_ignore; every 0.) work

let run (path : string) (verify : string -> 'a) : ('a, Refusal.t) result =
  try
    let file = contents path in
    (* Most of what is allocated stays to the end, so collecting often would be wasted. *)
    let minor_heap_size = max 262_144 (min 8_000_000 (2 * String.length file)) in
    Gc.set { (Gc.get ()) with minor_heap_size; space_overhead = 400; allocation_policy = 0 };
    Ok (watched (String.length file) (fun () -> verify file))
  with
  (* The next file must not be charged for this one's memory. *)
  | Refused (Over_limit _ as refusal) -> Gc.compact (); Error refusal
  | Refused refusal -> Error refusal
  | Sys_error reason ->
    let cause = List.hd (List.rev (String.split_on_char ':' reason)) in
    Error (Failed ("cannot read it: " ^ String.trim cause))
  | Stack_overflow | Out_of_memory -> Error (Over_limit "the machine has too little memory for it")
  | Numbers.Overflow | Z.Overflow -> Error (Over_limit "a size is beyond 2^62")
  | other -> Error (Failed ("a fault of this program: " ^ Printexc.to_string other))
