(* Sparse vectors of integers. A vector means the sum of its entries, so no proof needs an
   invariant. Sorted keys only make like terms meet, which true certificates need. *)
From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect all_algebra zify ssrZ.
From Ncrank Require Import Meaning Integers.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Import GRing.Theory.

Definition vector K := seq (K * Z).
Definition scale K c (v : vector K) : vector K := [seq (e.1, Z.mul c e.2) | e <- v].
Definition vanishes K p (v : vector K) := all (fun e => Z.eqb (Z.modulo e.2 p) 0) v.
Definition evaluate K (f : K -> Z) (v : vector K) :=
  foldr (fun e => Z.add (Z.mul e.2 (f e.1))) Z0 v.
Definition entry_of (v : vector nat) j := evaluate (fun k => if eqn k j then Zpos 1 else Z0) v.
Definition compare_nat a b := if eqn a b then Eq else if a <= b then Lt else Gt.

Section Sums.
Variables (K : Type) (compare : K -> K -> comparison).

Fixpoint add (u : vector K) : vector K -> vector K :=
  if u is e :: u' then fix add_u v :=
    if v is f :: v' then match compare e.1 f.1 with
      | Eq => (e.1, Z.add e.2 f.2) :: add u' v' | Lt => e :: add u' v | Gt => f :: add_u v' end
    else u
  else id.

(* A binary counter of partial sums, so that no entry takes part in many additions. *)
Fixpoint push (v : vector K) (stack : seq (vector K)) := match stack with
  | [::] => [:: v] | [::] :: rest => v :: rest | u :: rest => [::] :: push (add u v) rest end.
Definition sum X (f : X -> vector K) (s : seq X) :=
  foldl add [::] (foldl (fun stack x => push (f x) stack) [::] s).
Definition collect (v : vector K) :=
  if sorted (fun e f => if compare e.1 f.1 is Lt then true else false) v then v
  else sum (fun e => [:: e]) v.

(* The vector v times the matrix with these rows, where `key` combines the keys of two factors. *)
Definition times A B (key : A -> B -> K) (v : vector A) (row : A -> vector B) :=
  sum (fun e => [seq (key e.1 f.1, Z.mul e.2 f.2) | f <- row e.1]) v.
End Sums.

Local Open Scope ring_scope.

Section Meaning.
Variable R : comRingType.

(* The value of a vector if each key k has the value f k. *)
Definition eval K (f : K -> R) (v : vector K) := \sum_(e <- v) of_integer R e.2 * f e.1.

Lemma eval_nil K (f : K -> R) : eval f [::] = 0.
Proof. exact: big_nil. Qed.
Lemma eval_cons K (f : K -> R) e v : eval f (e :: v) = of_integer R e.2 * f e.1 + eval f v.
Proof. exact: big_cons. Qed.
Lemma eval_ext K (f g : K -> R) v : f =1 g -> eval f v = eval g v.
Proof. by move=> fg; apply: eq_bigr => e _; rewrite fg. Qed.
Lemma eval_ext_on K (P : pred (K * Z)) (f g : K -> R) v :
  all P v -> (forall e, P e -> f e.1 = g e.1) -> eval f v = eval g v.
Proof.
by move=> + fg; elim: v => [|e v IH /andP[/fg E /IH]]; rewrite ?eval_nil // !eval_cons E => ->.
Qed.
Lemma eval_zero K (v : vector K) : eval (fun=> 0) v = 0.
Proof. by apply: big1 => e _; rewrite mulr0. Qed.
Lemma eval_mull K c (f : K -> R) v : c * eval f v = eval (fun k => c * f k) v.
Proof. by rewrite mulr_sumr; apply: eq_bigr => e _; rewrite mulrCA. Qed.
Lemma eval_mulr K c (f : K -> R) v : eval f v * c = eval (fun k => f k * c) v.
Proof. by rewrite mulr_suml; apply: eq_bigr => e _; rewrite mulrA. Qed.
Lemma eval_big K I (s : seq I) (f : I -> K -> R) v :
  \sum_(i <- s) eval (f i) v = eval (fun k => \sum_(i <- s) f i k) v.
Proof. by rewrite exchange_big; apply: eq_bigr => e _; rewrite mulr_sumr. Qed.
Lemma eval_exchange K L (f : K -> L -> R) u v :
  eval (fun k => eval (f k) v) u = eval (fun l => eval (f^~ l) u) v.
Proof.
rewrite -eval_big; apply: eq_bigr => e _; rewrite eval_mull; exact: eval_ext.
Qed.
Lemma eval_scale K c (f : K -> R) v : eval f (scale c v) = of_integer R c * eval f v.
Proof.
by rewrite /eval big_map mulr_sumr; apply: eq_bigr => e _; rewrite of_integer_mul mulrA.
Qed.
Lemma eval_vanishes K p (f : K -> R) v : of_integer R p = 0 -> vanishes p v -> eval f v = 0.
Proof.
move=> p0; elim: v => [|e v IH /andP[/Z.eqb_eq E /IH]]; rewrite ?eval_nil // eval_cons => ->.
by rewrite (Z_div_mod_eq_full e.2 p) E Z.add_0_r of_integer_mul p0 !mul0r addr0.
Qed.
Lemma evaluateE K f (v : vector K) : of_integer R (evaluate f v) = eval (of_integer R \o f) v.
Proof.
by elim: v => [|e v IH]; rewrite ?eval_nil // eval_cons /= of_integer_add of_integer_mul IH.
Qed.
Lemma entry_ofE v j : of_integer R (entry_of v j) = eval (fun k => (k == j)%:R) v.
Proof. by rewrite evaluateE; apply: eval_ext => k /=; rewrite eqnE; case: eqP. Qed.

Variables (K : Type) (compare : K -> K -> comparison) (f : K -> R).
Hypothesis compare_eq : forall a b, compare a b = Eq -> a = b.

Lemma eval_add u v : eval f (add compare u v) = eval f u + eval f v.
Proof.
elim: u v => [v|e u IHu]; first by rewrite eval_nil add0r.
elim=> [|g v IHv] /=; first by rewrite eval_nil addr0.
case E: compare; rewrite eval_cons ?IHv ?IHu !eval_cons //=.
- by rewrite of_integer_add mulrDl -(compare_eq E) addrACA.
- by rewrite addrA.
- by rewrite addrCA.
Qed.

Lemma eval_sum X (g : X -> vector K) s : eval f (sum compare g s) = \sum_(x <- s) eval f (g x).
Proof.
pose total stack := \sum_(u <- stack) eval f u.
have pushed v stack : total (push compare v stack) = total stack + eval f v.
  elim: stack v => [|[|e u] stack IH] v; rewrite [push _ _ _]/= /total !big_cons.
  - by rewrite big_nil addrC.
  - by rewrite eval_nil add0r addrC.
  - by rewrite [X in _ + X]IH (eval_add (e :: u)) eval_nil add0r addrCA addrA.
have added v stack : eval f (foldl (add compare) v stack) = eval f v + total stack.
  elim: stack v => [|u stack IH] v; rewrite /total ?big_nil ?addr0 //=.
  by rewrite big_cons IH eval_add addrA.
rewrite added eval_nil add0r; elim/last_ind: s => [|s x IH]; first by rewrite /total !big_nil.
by rewrite foldl_rcons pushed IH -cats1 big_cat big_seq1.
Qed.

Lemma eval_collect v : eval f (collect compare v) = eval f v.
Proof.
by rewrite /collect; case: ifP => // _; rewrite eval_sum; apply: eq_bigr => e _; apply: big_seq1.
Qed.

Lemma eval_times A B (key : A -> B -> K) v row :
  eval f (times compare key v row) = eval (fun a => eval (fun b => f (key a b)) (row a)) v.
Proof.
rewrite eval_sum; apply: eq_bigr => e _; rewrite /eval big_map mulr_sumr.
by apply: eq_bigr => g _; rewrite of_integer_mul mulrA.
Qed.
End Meaning.

Lemma compare_nat_eq a b : compare_nat a b = Eq -> a = b.
Proof. by rewrite /compare_nat; case: eqnP => // _; case: ifP. Qed.
