(* The checker, and its soundness: both bounds meet at the claim. *)
From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect all_algebra zify ssrZ.
From Ncrank Require Import Meaning Integers Elimination Linear Minors Lower Upper.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

(* The sort t has the size `multiple` times its weight. A shaped identity lists its sizes. *)
Record translated := Translated { multiple : nat; lower_part : lower; upper_part : upper }.

(* The reader is shown T once, so that it can translate the file's evidence and add hints. *)
Definition evidence := linear -> translated.

Inductive fault :=
  | IllFormed | Sizes | Modulus | Pivots | PivotOrder | Triangles | Product | Echelon | Count | Block.

Definition size_at d (weight : nat -> nat) t := if t is t'.+1 then d * weight t' else 1.

(* What the number of pivots and rule 5.2 say about an identity, and about a matrix. *)
Definition settles_identity r (size_of : nat -> nat) T pivots (vectors : sorts) :=
  (dimension size_of (auxiliary_rows T) + r <= pivots) &&
  ((r == 1) || (r == 0) &&
   (sort leq (row_sorts T ++ col_sorts T) == sort leq (auxiliary_rows T ++ vectors))).
Definition settles_rank r d (weight : nat -> nat) T pivots (vectors : sorts) :=
  let weigh := dimension (size_at 1 weight) in
  [&& all (leq 1) (row_sorts T ++ col_sorts T ++ auxiliary_rows T ++ vectors),
      (weigh (auxiliary_rows T) + r) * d <= pivots
    & weigh (row_sorts T) + weigh (col_sorts T) <= weigh (auxiliary_rows T) + weigh vectors + r].

Definition first_fault s r listed (e : evidence) : option fault :=
  if ~~ well_formed s then Some IllFormed else
  let: (T, p, kinds, RC) := (linearize s, field s, declared s, frame s) in
  if ~~ is_cleared p T then Some IllFormed else
  let: Translated d lo up := e T in
  let w := if is_shaped_identity s then listed else weights s in
  let weight := lookup 1 w in let size_of := size_at d weight in
  let vectors := map sort_of (left_vectors up) ++ map sort_of (right_vectors up) in
  if ~~ all (leq 1) (d :: w) then Some Sizes else
  if is_shaped_identity s && (d != 1) then Some Sizes else
  if ~~ is_modulus p (modulus lo) then Some Modulus else
  if ~~ rule_4_2 size_of T lo then Some Pivots else
  if ~~ (inverses_end kinds size_of (is_leading lo) (nonlinear_part s) RC.1 RC.2 0).2
  then Some PivotOrder else
  if ~~ rule_4_4 lo then Some Triangles else
  if ~~ subspace_rules p T up then Some Echelon else
  if is_identity s && ~~ settles_identity r size_of T (order lo) vectors then Some Count else
  if ~~ (is_shaped_identity s || settles_rank r d weight T (order lo) vectors) then Some Count else
  if ~~ rules_4_6_and_4_8 kinds size_of T lo then Some Product else
  if ~~ rule_5_3 p T up then Some Block else None.

Definition check s r sizes e := if first_fault s r sizes e is None then true else false.

Lemma dimension_scaled (size_of : nat -> nat) d weight R : all (leq 1) R ->
  (forall t, size_of t.+1 = d * weight t) -> dimension size_of R = dimension (size_at 1 weight) R * d.
Proof.
move=> + scaled; rewrite /dimension; elim: R => //= -[|t] // R IH /IH->.
by rewrite scaled mulnDl /= mul1n mulnC.
Qed.

Local Notation dim p := (dimension (size_of p)).

Section Bounds.
Variables (F : fieldType) (s : statement) (T : linear) (pivots : nat) (vectors : sorts).
Variable witness : point F.
Local Notation rank p := (dim p (auxiliary_rows T) + \rank (matrix_at s p)).
Hypotheses (defined : defined_at s witness) (lower : pivots <= rank witness).
Hypothesis upper : forall p : point F, defined_at s p ->
  rank p + dim p vectors <= dim p (row_sorts T) + dim p (col_sorts T).

Lemma identity_settled r : settles_identity r (size_of witness) T pivots vectors ->
  r = 0 /\ holds F s \/ r = 1 /\ fails F s.
Proof.
case/andP=> + /orP[/eqP r1|/andP[/eqP r0 /eqP same]]; [right | left]; split=> //.
  by exists witness => // zero; move: lower; rewrite zero mxrank0; lia.
split=> [p /upper|]; last by exists witness.
move/(perm_sortP leq_total leq_trans anti_leq)/(dimension_perm (size_of p)): same.
rewrite !dimension_cat => -> bound; apply/eqP; rewrite -mxrank_eq0.
by move: (\rank _) bound => x; lia.
Qed.

Lemma rank_settled r d : has_scale s witness d ->
  settles_rank r d (nth 1 (weights s)) T pivots vectors -> has_rank F s r.
Proof.
move=> scaled /and3P[]; rewrite !all_cat => /and4P[R C S V] enough few.
have bound (p : point F) k : defined_at s p -> has_scale s p k -> \rank (matrix_at s p) <= r * k.
  move=> /upper + scaled_k; move: (\rank _) => x; rewrite !(dimension_scaled _ scaled_k) //.
  by have := leq_mul few (leqnn k); lia.
split=> //; exists witness, d; split=> //; apply/eqP; rewrite eqn_leq bound //=.
by move: (\rank _) lower => x; rewrite (dimension_scaled _ scaled) //; lia.
Qed.
End Bounds.

Theorem soundness : sound check.
Proof.
move=> s r listed e; rewrite /check /first_fault; case: ifPn => // /negPn formed.
set T := linearize s; case: ifPn => // /negPn cleared; case: (e T) => d lo up.
set w := if is_shaped_identity s then _ else _; set size_of := size_at _ _; set vectors := _ ++ _.
case: ifPn => // /negPn /andP[d0 w0]; case: ifPn => // single; case: ifPn => // /negPn modular.
case: ifPn => // /negPn pivots; case: ifPn => // /negPn ends; case: ifPn => // /negPn triangles.
case: ifPn => // /negPn /andP[Y U]; case: ifPn => // identity; case: ifPn => // /negPn ranked.
case: ifPn => // /negPn product; case: ifPn => // /negPn block _; split=> // F char.
have positive t : 0 < size_of t.
  case: t => //= t; rewrite muln_gt0 d0 /lookup.
  by case: (ltnP t (size w)) => [/(all_nthP 1 w0)|/(nth_default 1)->].
pose witness := witness_point (declared s) size_of lo F.
have point_w : is_point (declared s) witness.
  by split=> // v a b symmetric; rewrite /= /witness_entry symmetric minnC maxnC.
have defined_w : defined_at s witness.
  split=> //; apply: (defined_by_minors char formed point_w cleared ends) => k.
  exact: (leading_bound positive char modular pivots triangles product).
have lower := lower_bound positive char modular pivots triangles product.
rewrite (rank_of_linear char formed point_w cleared (proj2 defined_w)) in lower.
have upper (p : point F) : defined_at s p ->
    dim p (auxiliary_rows T) + \rank (matrix_at s p) + dim p vectors <=
    dim p (row_sorts T) + dim p (col_sorts T).
  case=> point_p defined_p; rewrite -(rank_of_linear char formed point_p cleared defined_p).
  have [_ positive_p _] := point_p; rewrite dimension_cat addnA.
  exact: (upper_bound char positive_p _ Y block U).
split; last first.
  move=> shaped; exists witness; split=> // [t|r1 zero].
    by move: single; rewrite /= /w shaped negbK => /eqP->; rewrite mul1n.
  move: identity lower; rewrite (proj1 (andP shaped)) negbK zero mxrank0 r1 => /andP[+ _].
  by rewrite -/size_of; move: (dimension _ _) (order _) => a b; lia.
split=> [is_id|unshaped].
  by apply: (identity_settled defined_w lower upper); move: identity; rewrite is_id negbK.
move: ranked; rewrite /w (negPf unshaped); apply: (rank_settled defined_w lower upper) => t.
by rewrite /= /w (negPf unshaped).
Qed.
