(* The rows of T with integer coefficients. Multiplying a row by a number that is not zero changes
   no rank, and both bounds then work with integers alone. *)
From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect all_algebra zify ssrZ.
From Ncrank Require Import Meaning Integers Sparse Grid Placing.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Import GRing.Theory.

(* At an index: a monomial in the scalars, with each as often as its exponent says, times a label.
   The label 0 is the constant. *)
Record key := Key { index : nat; label : nat; is_transposed : bool; monomial : seq nat }.

Fixpoint compare_lists (s t : seq nat) := match s, t with
  | [::], [::] => Eq | [::], _ => Lt | _, [::] => Gt
  | a :: s', b :: t' => match compare_nat a b with Eq => compare_lists s' t' | other => other end end.
(* By degree first, so that multiplying by a monomial keeps the order. *)
Definition compare_monomials s t :=
  if compare_nat (size s) (size t) is Eq then compare_lists s t else compare_nat (size s) (size t).
Definition compare_keys a b := match compare_nat (index a) (index b) with
  | Eq => match compare_nat (label a) (label b) with
    | Eq => if is_transposed a (+) is_transposed b then (if is_transposed a then Gt else Lt)
            else compare_monomials (monomial a) (monomial b)
    | other => other end
  | other => other end.

Lemma compare_keys_eq a b : compare_keys a b = Eq -> a = b.
Proof.
have lists s t : compare_monomials s t = Eq -> s = t.
  rewrite /compare_monomials; case: compare_nat => //; elim: s t => [|x s IH] [|y t] //=.
  by case E: compare_nat => // /IH->; rewrite (compare_nat_eq E).
case: a b => i v x s [j w y t]; rewrite /compare_keys /=.
case E: compare_nat => //; case E': compare_nat => //.
by rewrite (compare_nat_eq E) (compare_nat_eq E'); case: x; case: y => // /lists->.
Qed.

Definition key_of declared t := let v := placed_letter t in
  if is_scalar declared v then Key (placed_col t) 0 false (if v == 0 then [::] else [:: v])
  else Key (placed_col t) v (placed_transposed t) [::].

(* `entries` is `factor` times the row. The factor divides `cleared`, which every denominator does. *)
Record integer_row := IntegerRow { cleared : Z; factor : Z; entries : vector key }.

Definition clear_row declared (ts : seq placed) :=
  let q := foldr (fun t => Z.lcm (denominator (placed_number t))) (Zpos 1) ts in
  let whole c := Z.mul (numerator c) (Z.div q (denominator c)) in
  let v := collect compare_keys [seq (key_of declared t, whole (placed_number t)) | t <- ts] in
  (* Rule 4.5 speaks of the denominators that are left after like terms are added. *)
  let g := foldr (fun e => Z.gcd e.2) q v in
  IntegerRow q (Z.div q g) [seq (e.1, Z.div e.2 g) | e <- v].

Local Open Scope ring_scope.

Section KeyValue.
Variables (R : comRingType) (scalar : nat -> R) (entry : nat -> nat -> nat -> R).

Definition monomial_value k := \prod_(v <- monomial k) scalar v.
Definition label_value k (a b : nat) :=
  if label k == 0%N then (a == b)%:R
  else if is_transposed k then entry (label k) b a else entry (label k) a b.

(* An entry of T(p). The scalars are given apart, so that the upper bound can vary them. *)
Definition blowup (row : nat -> vector key) (x y : nat * nat) :=
  eval (fun k => (y.1 == index k)%:R * (monomial_value k * label_value k x.2 y.2)) (row x.1).
End KeyValue.

Definition scalars_of (F : fieldType) (p : point F) v := entry p v 0 0.

Lemma clear_rowP (F : fieldType) declared ts (f : key -> F) : let r := clear_row declared ts in
  of_integer F (cleared r) != 0 -> of_integer F (factor r) != 0 /\
  eval f (entries r) =
  of_integer F (factor r) * \sum_(t <- ts) of_number F (placed_number t) * f (key_of declared t).
Proof.
rewrite /clear_row; set q := foldr _ _ ts; set v := collect _ _; set g := foldr _ q v => /= q0.
have cleared_q : eval f v =
    of_integer F q * \sum_(t <- ts) of_number F (placed_number t) * f (key_of declared t).
  rewrite (eval_collect _ compare_keys_eq); have := Z.divide_refl q; rewrite {1}/q.
  elim: (ts) => [|t s IH] /=; first by rewrite eval_nil big_nil mulr0.
  case/Z.lcm_divide_iff=> /(of_integer_divide q0)[_ E] /IH rest.
  by rewrite eval_cons big_cons rest mulrDr /= of_integer_mul E mulrCA !mulrA.
have gq : Z.divide g q.
  by rewrite /g; elim: (v) => [|e s]; [apply: Z.divide_refl | apply/Z.divide_trans/Z.gcd_divide_r].
have [g0 ->] := of_integer_divide q0 gq; split; first by rewrite mulf_neq0 ?invr_eq0.
rewrite mulrAC -cleared_q; have := Z.divide_refl g; rewrite {2}/g.
elim: (v) => [|e s IH] /=; first by rewrite !eval_nil mul0r.
case/Z.gcd_divide_iff=> -[c E] /IH rest; rewrite !eval_cons rest mulrDl /= E of_integer_mul.
by rewrite Z.div_mul 1?[in RHS]mulrAC ?mulfK // => zero; rewrite zero eqxx in g0.
Qed.

Lemma key_ofP (F : fieldType) declared (p : point F) t a b : let k := key_of declared t in
  index k = placed_col t /\ placed_value declared p t a b =
  of_number F (placed_number t) * (monomial_value (scalars_of p) k * label_value (entry p) k a b).
Proof.
rewrite /key_of /placed_value /letter /monomial_value /label_value.
case E: is_scalar => /=; split=> //; congr (_ * _).
  by rewrite (eq_sym b) if_same; case: eqP; rewrite ?big_nil ?big_seq1.
by case/norP: E => /negPf->; rewrite big_nil mul1r.
Qed.
