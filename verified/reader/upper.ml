(* The evidence of sections 5 and 6, read and put into the form of proofs/Upper.v. *)
open Refusal
module P = Proved

type t =
  | Nothing
  | Subspace of Lower.matrix * Lower.matrix
  | Polynomials of Lower.matrix * Lower.matrix * int list list
  | Steps of Transcript.step list

let int = Layout.int

let read (c : Cbor.t) : t =
  let open Cbor in
  let sides count =
    let left = map c count; field c "left" (matrix integers) in
    (left, field c "right" (matrix integers)) in
  if next_major c = 3 then if text c = "none" then Nothing else malformed c "an upper bound"
  else
    match map c 1; text c with
    | "subspace" -> let left, right = sides 2 in Subspace (left, right)
    | "pit" -> Steps (Transcript.read c)
    | "polynomials" ->
      let left, right = sides 3 in
      Polynomials (left, right, field c "monomials" (fun c -> array c (fun c -> array c u32)))
    | _ -> malformed c "an upper bound"

(* Each monomial as the list of its factors. *)
let monomials (s : P.statement) (exponents : int list list) : Numbers.nat list array =
  let declared = P.declared s in
  let is_scalar v = int (declared v).height = 0 && int (declared v).width = 0 in
  let scalars = List.filter is_scalar (List.mapi (fun i _ -> Numbers.nat (i + 1)) s.names) in
  require "5.4" (exponents <> [] && Spelling.ascending ( < ) exponents
                 && List.for_all (fun e -> List.compare_lengths e scalars = 0) exponents)
    "the monomials are missing, out of order or of the wrong length";
  Budget.allow "the degrees of the monomials, together" ~limit:1_000_000 (List.fold_left (List.fold_left ( + )) 0 exponents);
  let factors e = List.concat (List.map2 (fun v n -> List.init n (fun _ -> v)) scalars e) in
  Array.of_list (List.map factors exponents)

(* An entry is divided by `factor` at its index, and the vector then made whole again. *)
let vectors (sorts : int array) (factor : int -> Z.t) (monomials : Numbers.nat list array) (rows : Lower.matrix) =
  let count = Array.length monomials in
  let vector row : P.basis_vector =
    require "7.3" (Layout.has_width (count * Array.length sorts) row) "a vector is too long";
    require "5.1" (row <> [] && Z.sign (snd (List.hd row)) <> 0) "a vector has no first entry";
    let row = List.filter (fun (_, x) -> Z.sign x <> 0) row and first = int (fst (List.hd row)) / count in
    let common = List.fold_left (fun d (j, _) -> Z.lcm d (factor (int j / count))) Z.one row in
    let entry (j, x) =
      let i = int j / count in
      ( { P.index = Numbers.nat i; label = Numbers.nat_zero; is_transposed = false; monomial = monomials.(int j mod count) },
        if Z.equal common Z.one then x else Z.mul x (Z.divexact common (factor i)) ) in
    { sort_of = Numbers.nat sorts.(first); first = Numbers.nat first; coordinates = P.collect P.compare_keys (List.map entry row) } in
  Array.to_list (Array.map vector rows)

(* Random values from a growing range soon miss the zeros of polynomials that are not zero. *)
let generic_scalars (count : int) (vectors : P.basis_vector list) : Z.t list =
  let state = Random.State.make [| 1 |] in
  let rec attempt range =
    let values = List.init (count + 1) (fun _ -> Z.of_int (1 + Random.State.full_int state range)) in
    let scalar = Numbers.lookup Z.zero values in
    if range > 1 lsl 60 || List.for_all (fun y -> Z.sign (P.first_entry scalar y) <> 0) vectors then values
    else attempt (2 * range) in
  attempt 2

let translate (layout : Layout.t) ~(rank : int) witness (lower : Lower.t) (e : t) : P.upper =
  let s = layout.statement and unscaled _ = Z.one and factor i = layout.rows.(i).factor in
  let is_shaped = P.is_shaped_identity s and constant = [| [] |] in
  require "5.4" (match e with
      | Nothing -> is_shaped && rank = 1
      | Subspace _ -> not (is_shaped && rank = 1)
      | Polynomials _ -> is_shaped && rank = 0
      | Steps _ -> s.format2 = None) "this kind of upper bound does not go with this claim";
  let (left, right), factor, monomials = match e with
    | Nothing -> (([||], [||]), factor, constant)
    | Subspace (left, right) -> ((left, right), factor, constant)
    | Polynomials (left, right, exponents) -> ((left, right), factor, monomials s exponents)
    | Steps steps -> (Transcript.subspace layout witness lower steps, unscaled, constant) in
  require "5.1" (Layout.are_residues s.field left && Layout.are_residues s.field right) "an entry is no residue";
  let left_vectors = vectors layout.row_sorts factor monomials left in
  let right_vectors = vectors layout.col_sorts unscaled monomials right in
  { left_vectors; right_vectors;
    generic_scalars = if is_shaped then generic_scalars (List.length s.names) (left_vectors @ right_vectors) else [] }
