(* TRUSTED: the words for what the theorem has established, as ncrank-check puts them. *)
module Zarith = Z
open Proved
module Z = Zarith

let int (n : Numbers.nat) = (n :> int)
let text bytes = String.of_seq (Seq.map (fun b -> Char.chr (Z.to_int b)) (List.to_seq bytes))
let concat, sprintf = (String.concat, Printf.sprintf)

(* Neighbours that are alike, in groups. *)
let chunks alike items =
  List.fold_right (fun x -> function
      | (y :: _ as group) :: groups when alike x y -> (x :: group) :: groups
      | groups -> [ x ] :: groups) items []

let sort_name x =
  let names = Array.of_list ("1" :: List.map text x.sort_names) in
  fun sort -> names.(int sort)

let sorts_text name sorts =
  let run = function [ t ] -> name t | ts -> sprintf "%d*%s" (List.length ts) (name (List.hd ts)) in
  concat " + " (List.map run (chunks ( = ) sorts))

let number field { numerator = n; denominator = d } =
  let n = if Z.sign field > 0 && Z.gt n (Z.shift_right field 1) then Z.sub n field else n in
  if Z.equal d Z.one then Z.to_string n else sprintf "%s/%s" (Z.to_string n) (Z.to_string d)

(* How tightly a text holds together. A looser operand needs parentheses. *)
type binding = Sum | Scaled | Factors | Power | Atom

(* The text of each definition, and then of the identity. *)
let expressions s =
  let kinds, names = (declared s, Array.of_list (List.map text s.names)) in
  let definitions = match s.format2 with Some x -> x.definitions | None -> [] in
  let sort = match s.format2 with Some x -> sort_name x | None -> fun _ -> raise Not_found in
  let step defined stack node =
    let operands = List.rev (take (arity node) stack) in
    let e = apply_node kinds defined node (List.map (fun (_, _, e) -> e) operands) in
    let is_matrix = match (node, s.format2, shape kinds e) with
      | ProductNode _, _, _ | _, None, _ | _, _, None -> false
      | _, _, Some (r, c) -> List.exists (fun t -> int t > 0) (r @ c) in
    let as_matrix (text, binding, e) =
      if (not is_matrix) || shape kinds e <> None || text = "0" then (text, binding)
      else if text = "1" then ("I", Atom) else if text = "-1" then ("-I", Scaled)
      else ((if binding = Sum then "(" ^ text ^ ")" else text) ^ "*I", Scaled) in
    let all needed = operands |> List.map (fun operand ->
        let text, binding = as_matrix operand in if binding < needed then "(" ^ text ^ ")" else text) in
    let only needed = List.hd (all needed) in
    let term i t =
      if i = 0 then t else if t.[0] = '-' then " - " ^ String.sub t 1 (String.length t - 1) else " + " ^ t in
    let text, binding = match node with
      | NumberNode c -> (number s.field c, Scaled)
      | VariableNode v -> (names.(int v - 1), Atom)
      | DefinedNode i -> (text (fst (List.nth definitions (int i))), Atom)
      | ScaleNode c ->
        ((match number s.field c with "1" -> "" | "-1" -> "-" | c -> c ^ "*") ^ only Factors, Scaled)
      | SumNode _ -> (concat "" (List.mapi term (all Scaled)), Sum)
      | ProductNode _ -> (concat "*" (all Power), Factors)
      | PowerNode n -> (sprintf "%s^%d" (only Atom) (int n), Power)
      | TransposeNode -> (only Atom ^ "'", Atom)
      | InverseNode -> ("inv(" ^ only Sum ^ ")", Atom)
      | EqualsNode -> (concat " = " (all Sum), Sum)
      | BlockNode (_, n) ->
        let cell i t = (if i = 0 then "" else if i mod int n = 0 then "], [" else ", ") ^ t in
        ("[[" ^ concat "" (List.mapi cell (all Sum)) ^ "]]", Atom)
      | ShapeNode (r, c) -> (sprintf "(%s : %s x %s)" (only Sum) (sorts_text sort r) (sorts_text sort c), Atom) in
    (text, binding, e) :: drop (arity node) stack in
  let line defined (start, nodes) =
    let text, _, e = List.hd (List.fold_left (step defined) [] nodes) in (defined @ [ e ], start ^ text) in
  List.map (fun (name, nodes) -> (text name ^ " := ", nodes)) definitions @ [ ("", (List.hd s.formulas).nodes) ]
  |> List.fold_left_map line [] |> snd

let declarations s x =
  let sort = sort_name x in
  let line group =
    let d = snd (List.hd group) in
    concat ", " (List.map (fun (name, _) -> text name) group) ^ ": "
    ^ if int d.height = 0 && int d.width = 0 then "scalar"
    else sprintf "%s x %s%s" (sort d.height) (sort d.width) (if d.is_symmetric then " symmetric" else "") in
  match List.combine s.names x.declarations with
  | [] -> [ "I: identity" ]
  | all -> List.map line (chunks (fun (_, a) (_, b) -> a = b) all)

let words s rank =
  let field = if Z.sign s.field = 0 then "Q" else sprintf "GF(%s)" (Z.to_string s.field) in
  if is_identity s then
    let lines = List.rev (expressions s) in
    sprintf "the identity %s %s over %s, %s" (List.hd lines) (if int rank = 0 then "holds" else "fails") field
      (match s.format2 with
       | None -> "for square matrices of one size"
       | Some x ->
         "with " ^ concat "; " (declarations s x @ List.rev (List.tl lines))
         ^ if int rank = 0 then ", wherever it is defined" else "")
  else
    let weight name w = sprintf "%s = %d" (text name) (int w) in
    sprintf "noncommutative rank %d, %d x %d matrix over %s%s" (int rank) (int s.rows) (int s.cols) field
      (match s.format2 with
       | None -> ""
       | Some x -> ", with weights: " ^ concat ", " (List.map2 weight x.sort_names x.weight_list))
