(* A file, as the four arguments of the proved function. Nothing in this folder is trusted. *)
open Cbor

let format c : int =
  if left c < 8 || take c 8 <> "\x84\x66ncrank" then Refusal.reject "7.1" "this is no ncrank certificate";
  match any_head c 0 with
  | number, _ when Z.gt number (Z.of_int 2) ->
    Refusal.over_limit (Printf.sprintf "it has the format %s, which is newer than this program" (Z.to_string number))
  | number, true when Z.sign number > 0 -> Z.to_int number
  | _ -> malformed c "the format 1 or 2"

let read (data : string) : Proved.statement * Numbers.nat * Numbers.nat list * Proved.evidence =
  let c = { data; at = 0 } in
  Budget.suit_collector ();
  let statement = Statement.read c ~format:(format c) in
  Spelling.check statement;
  if Proved.is_identity statement then Spelling.warn_of_look_alikes statement;
  let is_shaped = Proved.is_shaped_identity statement in
  let rank = map c 3; field c "rank" u32 in
  let lower = field c "lower" (Lower.read ~has_sizes:is_shaped) in
  let upper = field c "upper" Upper.read in
  if left c > 0 then malformed c "the end of the file";
  let nat = Numbers.nat and sizes = Lower.sizes statement lower in
  let evidence linear : Proved.translated =
    let layout = Layout.make statement linear sizes in
    let witness = Lower.witness layout lower in
    let order = layout.auxiliary + Layout.int (Numbers.muln (nat rank) (nat lower.dimension)) in
    let lower_part = Lower.translate layout ~order witness lower in
    { multiple = nat lower.dimension; lower_part;
      upper_part = Upper.translate layout ~rank witness lower upper } in
  (statement, nat rank, List.map nat (Array.to_list sizes), evidence)
