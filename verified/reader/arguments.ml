(* The command line. *)

let usage =
  "Verifies certificates of noncommutative rank, with a checker that is proved sound in Coq.\n\n\
   Usage: ncrank-verified [--show] [--unlimited] CERT...\n\n\
  \  CERT         a certificate, or - for standard input\n\
  \  --show       print the statement of each verified certificate\n\
  \  --unlimited  lift the limits on time, memory and sizes\n\n\
   Exit codes: 0 all verified, 1 rejected, 2 error, 3 over a limit (no verdict).\n"

let unlimited, show = (ref false, ref false)

let paths () : string list =
  let stop reason = Printf.eprintf "ERROR %s\n\n%s" reason usage; exit 2 in
  let is_path = function
    (* Beside a file, exit code 0 would pass for a verdict. *)
    | "-h" | "--help" -> print_string usage; exit (if Array.length Sys.argv = 2 then 0 else 2)
    | "--unlimited" -> unlimited := true; false
    | "--show" -> show := true; false
    | word when String.length word > 1 && word.[0] = '-' -> stop ("unknown option " ^ String.escaped word)
    | _ -> true in
  match List.filter is_path (List.tl (Array.to_list Sys.argv)) with
  | [] -> stop "name a certificate"
  | paths -> paths
