(* Why a minor is invertible: it is triangular, or a product of triangular matrices modulo a number. *)
From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect all_algebra zify ssrZ.
From Ncrank Require Import Meaning Integers.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Import GRing.Theory.
Local Open Scope ring_scope.

Section Minors.
Variable F : fieldType.

Lemma triangular_unit n (L : 'M[F]_n) :
  (forall i j : 'I_n, (i < j)%N -> L i j = 0) -> (forall i, L i i != 0) -> L \in unitmx.
Proof. by move=> /is_trig_mxP tL dL; rewrite unitmxE unitfE det_trig //; apply/prodf_neq0. Qed.

Lemma minor_rank m n k (A : 'M[F]_(m, n)) (I : 'I_k -> 'I_m) (J : 'I_k -> 'I_n) :
  mxsub I J A \in unitmx -> (k <= \rank A)%N.
Proof.
move/mxrank_unit=> {1}<-; rewrite mxsubrc rowsubE; apply: leq_trans (mxrankM_maxr _ _) _.
by rewrite -{1}[A]mulmx1 -mulmx_colsub mxrankM_maxl.
Qed.

(* The modulus is the characteristic, or the field contains Q. *)
Definition is_modulus p P := Z.eqb P p || Z.eqb p 0 && Z.ltb 1 P.

(* An integer that is not zero modulo P is not zero. *)
Lemma unit_modulo p P n (A : 'M[Z]_n) : has_characteristic F p -> is_modulus p P ->
  (forall G : fieldType, has_characteristic G P -> map_mx (of_integer G) A \in unitmx) ->
  map_mx (of_integer F) A \in unitmx.
Proof.
move=> char /orP[/Z.eqb_eq-> | /andP[/Z.eqb_eq p0 /Z.ltb_lt P1]]; first exact.
have [G] : exists G : fieldType, has_characteristic G (Z.of_nat (Z.to_nat P)).
  by apply: prime_field_exists; lia.
rewrite Z2Nat.id; last by lia.
move=> charG /(_ G charG); rewrite !unitmxE !unitfE !det_map_mx /=; rewrite p0 in char.
by apply: contra => /eqP/char->.
Qed.
End Minors.
