(* The program ncrank-verified. The line VERIFIED is written by driver/verdict.ml alone. *)

let contents (path : string) : string =
  let channel = if path = "-" then stdin else open_in_bin path and buffer = Buffer.create 65536 in
  (try while true do Buffer.add_channel buffer channel 65536; Budget.allow_bytes (Buffer.length buffer) done
   with End_of_file -> close_in channel);
  Buffer.contents buffer

let verify (path : string) () : Verdict.t =
  let file = contents path in
  try Verdict.verify ~show:!Arguments.show ~path file (Certificate.read file) with
  | Verdict.Broken (rule, reason) -> Refusal.reject rule reason
  | Verdict.Refuted fault -> Refusal.of_fault fault

let () =
  let judge path = Result.map_error (Refusal.report (Verdict.printable path)) (Budget.run (verify path)) in
  Verdict.run judge (Arguments.paths ())
