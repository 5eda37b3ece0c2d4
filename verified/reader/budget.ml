(* The time and the memory that one file may take. *)
open Refusal

(* A few bytes can ask for a huge matrix, so sizes are compared before anything is built. *)
let allow (what : string) ~(limit : int) (amount : int) : unit =
  if amount > limit && not !Arguments.unlimited then
    over_limit (Printf.sprintf "%s: more than %d; --unlimited lifts this limit" what limit)

(* A longer file is allowed more of both. *)
let file_bytes = ref 0

let allow_bytes (count : int) : unit =
  allow "the bytes of the file" ~limit:1_000_000_000 count;
  file_bytes := count

(* Most of what is allocated for a large file stays to the end, so collecting often would be wasted. *)
let suit_collector () : unit =
  let minor_heap_size = max 262_144 (min 8_000_000 (2 * !file_bytes)) in
  Gc.set { (Gc.get ()) with minor_heap_size; space_overhead = 400; allocation_policy = 0 }

let watched (work : unit -> 'a) : 'a =
  let start = Sys.time () in
  let look _ =
    let usage = Gc.quick_stat () and seconds = int_of_float (ceil (Sys.time () -. start)) in
    allow "the seconds of work" ~limit:(20 + (!file_bytes / 20_000)) seconds;
    allow "the megabytes of memory" ~limit:(2_000 + (!file_bytes / 2_000))
      ((usage.heap_words + usage.stack_size) / 125_000) in
  let every interval = ignore (Unix.setitimer ITIMER_VIRTUAL { it_interval = interval; it_value = interval }) in
  Sys.set_signal Sys.sigvtalrm (Signal_handle look);
  every 0.1;
  Fun.protect ~finally:(fun () -> Sys.set_signal Sys.sigvtalrm Signal_ignore; every 0.) work

let run (work : unit -> 'a) : ('a, Refusal.t) result =
  try Ok (watched work) with
  (* The next file must not be charged for this one's memory. *)
  | Refused (Over_limit _ as refusal) -> Gc.compact (); Error refusal
  | Refused refusal -> Error refusal
  | Sys_error reason ->
    let cause = List.hd (List.rev (String.split_on_char ':' reason)) in
    Error (Failed ("cannot read it: " ^ String.trim cause))
  | Stack_overflow | Out_of_memory -> Error (Over_limit "the machine has too little memory for it")
  | Numbers.Overflow | Z.Overflow -> Error (Over_limit "a size is beyond 2^62")
  | other -> Error (Failed ("a fault of this program: " ^ Printexc.to_string other))
