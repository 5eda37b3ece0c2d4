(* Parts of a matrix: shifts, rows and columns of zeros, and the rank of a Schur complement. *)
From mathcomp Require Import all_ssreflect all_algebra zify.
From Ncrank Require Import Meaning.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Import GRing.Theory.
Local Open Scope ring_scope.

Section Blocks.
Variable F : fieldType.
Local Notation shift := (shift F).

Lemma sum_single n k (f : nat -> F) : \sum_(x < n) (k == x :> nat)%:R * f x = (k < n)%N%:R * f k.
Proof.
case: ltnP => [kn|nk]; last first.
  by rewrite mul0r big1 // => x _; rewrite gtn_eqF ?mul0r // (leq_trans _ nk).
rewrite (bigD1 (Ordinal kn)) //= eqxx big1 ?addr0 // => x.
by rewrite -val_eqE eq_sym /= => /negPf->; rewrite mul0r.
Qed.

Lemma shift_mul m n N k r : (k + m <= n)%N -> shift m n k *m shift n N r = shift m N (r + k).
Proof.
move=> fit; apply/matrixP=> a y; rewrite !mxE; under eq_bigr do rewrite !mxE.
rewrite (sum_single _ _ (fun x => (r + x == y)%N%:R)) addnA.
by have := ltn_ord a; case: (ltnP (k + a) n); rewrite ?mul1r //; lia.
Qed.

(* Cutting off the columns from n on. *)
Lemma shift_cut m n N k : (n <= N)%N -> shift m N k *m (shift n N 0)^T = shift m n k.
Proof.
move=> nN; apply: trmx_inj; rewrite trmx_mul trmxK; apply/matrixP=> y a; rewrite !mxE.
under eq_bigr do rewrite !mxE.
by rewrite (sum_single _ _ (fun x => (k + a == x)%N%:R)) (leq_trans (ltn_ord y)) ?mul1r.
Qed.

Lemma shift_cut_left m n N k : (n <= N)%N -> shift n N 0 *m (shift m N k)^T = (shift m n k)^T.
Proof. by move=> nN; rewrite -[in RHS](shift_cut _ _ nN) trmx_mul trmxK. Qed.

Lemma shift_orthonormal m n k : (k + m <= n)%N -> shift m n k *m (shift m n k)^T = 1%:M.
Proof.
move=> fit; apply/matrixP=> a b; rewrite !mxE; under eq_bigr do rewrite !mxE.
rewrite (sum_single _ _ (fun x => (k + b == x)%N%:R)) eqn_add2l eq_sym.
by have := ltn_ord a; case: (ltnP (k + a) n); rewrite ?mul1r //; lia.
Qed.

Lemma put_entry M N x y m n (f : nat -> nat -> F) (i : 'I_M) (j : 'I_N) :
  put M N x y (\matrix_(a < m, b < n) f a b) i j =
  ((x <= i < x + m) && (y <= j < y + n))%N%:R * f (i - x)%N (j - y)%N.
Proof.
have pick (k l z : nat) (g : nat -> F) :
    \sum_(a < l) (k + a == z)%N%:R * g a = (k <= z < k + l)%N%:R * g (z - k)%N.
  case: (leqP k z) => [kz|zk] /=; last by rewrite mul0r big1 // => a _; rewrite gtn_eqF ?mul0r //; lia.
  by rewrite -ltn_subLR // -sum_single; apply: eq_bigr => a _; congr ((_ : bool)%:R * _); lia.
rewrite -mulnb natrM -mulrA -(pick y n j) mulr_sumr mxE; apply: eq_bigr => b _.
rewrite mulrC mulrCA -(pick x m i (f^~ b)) !mxE; congr (_ * _).
by apply: eq_bigr => a _; rewrite !mxE.
Qed.

Lemma put_put M N x y m n x' y' m' n' (A : 'M[F]_(m', n')) :
  (x' + m' <= m)%N -> (y' + n' <= n)%N ->
  put M N x y (put m n x' y' A) = put M N (x + x') (y + y') A.
Proof. by move=> ? ?; rewrite /put !mulmxA -trmx_mul -mulmxA !shift_mul. Qed.

Lemma put_scale M N x y m n c (A : 'M[F]_(m, n)) : put M N x y (c *: A) = c *: put M N x y A.
Proof. by rewrite /put -scalemxAr -scalemxAl. Qed.

(* The rows (if `side`) or the columns from lo up to hi are zero. *)
Definition blank (side : bool) lo hi m n (A : 'M[F]_(m, n)) :=
  forall (x : 'I_m) (y : 'I_n), (lo <= (if side then x : nat else y) < hi)%N -> A x y = 0.

Section Blank.
Variables (lo hi m n : nat).
Implicit Types A B : 'M[F]_(m, n).

Lemma blank_add s A B : blank s lo hi A -> blank s lo hi B -> blank s lo hi (A + B).
Proof. by move=> a b x y r; rewrite mxE a ?b ?addr0. Qed.
Lemma blank_opp s A : blank s lo hi A -> blank s lo hi (- A).
Proof. by move=> a x y r; rewrite mxE a ?oppr0. Qed.
Lemma blank_scale s c A : blank s lo hi A -> blank s lo hi (c *: A).
Proof. by move=> a x y r; rewrite mxE a ?mulr0. Qed.
Lemma blank_transpose s A : blank (~~ s) lo hi A -> blank s lo hi A^T.
Proof. by move=> a x y r; rewrite mxE a //; case: s r {a}. Qed.
Lemma blank_left k A (B : 'M_(n, k)) : blank true lo hi A -> blank true lo hi (A *m B).
Proof. by move=> a x y r; rewrite mxE big1 // => z _; rewrite a ?mul0r. Qed.
Lemma blank_right k A (B : 'M_(k, m)) : blank false lo hi A -> blank false lo hi (B *m A).
Proof. by move=> a x y r; rewrite mxE big1 // => z _; rewrite a ?mulr0. Qed.
Lemma blank_shift k : (hi <= k)%N || (k + m <= lo)%N -> blank false lo hi (shift m n k).
Proof. by move=> apart x y r; rewrite mxE; case: eqP => //; have := ltn_ord x; lia. Qed.
Lemma blank_within s l h A : blank s l h A -> (l <= lo)%N && (hi <= h)%N -> blank s lo hi A.
Proof. by case: s => a ? x y ?; apply: a; lia. Qed.
End Blank.

Lemma shift_blank k m M N (A : 'M_(M, N)) : blank true k (k + m) A -> shift m M k *m A = 0.
Proof.
move=> a; apply/matrixP=> x y; rewrite !mxE big1 // => z _; rewrite mxE.
by case: eqP => E; rewrite ?mul0r // a ?mulr0 //; have := ltn_ord x; lia.
Qed.

Lemma blank_shifted k m M N (A : 'M_(M, N)) : blank false k (k + m) A -> A *m (shift m N k)^T = 0.
Proof.
by move=> a; rewrite -[A]trmxK -trmx_mul shift_blank ?trmx0 //; apply: blank_transpose.
Qed.

Lemma rank_blank k M N (A : 'M_(M, N)) : blank true k M A -> (\rank A <= k)%N.
Proof.
move=> a; suff -> : A = (shift k M 0)^T *m (shift k M 0 *m A) by apply: mulmx_max_rank.
rewrite mulmxA; apply/matrixP=> x y; rewrite mxE (bigD1 x) //= big1 ?addr0 => [|z zx].
  case: (ltnP x k) => [xk|kx]; last by rewrite a ?mulr0 // kx /=.
  rewrite mxE; under eq_bigr do rewrite !mxE eq_sym.
  by rewrite (sum_single _ _ (fun b => (x == b :> nat)%:R)) xk eqxx !mul1r.
rewrite mxE big1 ?mul0r // => b _; rewrite !mxE.
by case: eqP => [->|]; rewrite ?mul0r // val_eqE eq_sym (negPf zx) mulr0.
Qed.

(* The leading k x k part of a matrix. *)
Definition leading k M N (A : 'M[F]_(M, N)) := shift k M 0 *m A *m (shift k N 0)^T.

Lemma leading_entry k M N (kM : (k <= M)%N) (kN : (k <= N)%N) (A : 'M_(M, N)) x y :
  leading k A x y = A (widen_ord kM x) (widen_ord kN y).
Proof.
have shiftE n (kn : (k <= n)%N) : shift k n 0 = rowsub (widen_ord kn) 1%:M.
  by apply/matrixP=> a b; rewrite !mxE.
rewrite /leading (shiftE _ kM) (shiftE _ kN) -rowsubE -[_ *m _]trmxK trmx_mul trmxK -rowsubE.
by rewrite !mxE.
Qed.

Lemma leading_add k M N (A B : 'M_(M, N)) : leading k (A + B) = leading k A + leading k B.
Proof. by rewrite /leading mulmxDr mulmxDl. Qed.

Lemma blank_leading s lo hi k M N (A : 'M_(M, N)) :
  (k <= M)%N -> (k <= N)%N -> blank s lo hi A -> blank s lo hi (leading k A).
Proof. by move=> kM kN a x y r; rewrite (leading_entry kM kN) a. Qed.

Lemma rank_split M N h (S : 'M[F]_(M, N)) (U : 'M_(M, h)) V G E :
  G *m S = 0 -> G *m U = 1%:M -> S *m E = 0 -> V *m E = 1%:M ->
  \rank (S + U *m V)%R = (h + \rank S)%N.
Proof.
move=> GS GU SE VE; have /eqP free : row_free V by apply/row_freeP; exists E.
rewrite -[h in (h + _)%N]free -mxrank_disjoint_sum; last first.
  have /submxP[a Ea] := capmxSl V S; have /submxP[b Eb] := capmxSr V S.
  by rewrite Ea -[a]mulmx1 -VE mulmxA -Ea Eb -(mulmxA b) SE mulmx0 mul0mx.
have sV : (V <= (S + U *m V)%R)%MS.
  by apply/submxP; exists G; rewrite mulmxDr GS mulmxA GU mul1mx add0r.
apply/eqmx_rank; rewrite addsmx_sub sV addmx_sub ?addsmxSr ?mulmx_sub ?addsmxSl //=.
by rewrite -{1}(addrK (U *m V) S) addmx_sub // eqmx_opp mulmx_sub.
Qed.

(* Eliminating n indices from o on turns A into B, whatever stands in the other rows and columns. *)
Definition reduces o n M N (A B : 'M[F]_(M, N)) := forall X,
  blank true o (o + n) X -> blank false o (o + n) X ->
  \rank (X + A)%R = (n + \rank (X + B)%R)%N.

Lemma reduces_pivot o m n M N (P : 'M[F]_(m, n)) Q (B : 'M_(M, n)) (C : 'M_(m, N)) :
  P *m Q = 1%:M -> Q *m P = 1%:M -> m = n -> (o + n <= M)%N -> (o + n <= N)%N ->
  blank true o (o + n) B -> blank false o (o + n) C ->
  let H := shift m M o in let K := shift n N o in
  reduces o n (H^T *m P *m K + (B *m K + H^T *m C)) (- (B *m Q *m C)).
Proof.
move=> PQ QP mn; subst m => oM oN /shift_blank HB /blank_shifted CK H K X.
move=> /shift_blank HX /blank_shifted XK.
rewrite -(@rank_split _ _ _ _ (H^T *m P + B) (K + Q *m C) (Q *m H) K^T).
- congr (\rank _); rewrite -addrA; congr (_ + _).
  rewrite mulmxDl !mulmxDr !mulmxA -(mulmxA _ P Q) PQ mulmx1.
  by rewrite [RHS]addrC !addrA addrK addrAC.
- by rewrite -mulmxA mulmxBr !(mulmxA H) HX HB !mul0mx subr0 mulmx0.
- by rewrite -mulmxA mulmxDr HB (mulmxA H) shift_orthonormal // mul1mx addr0.
- by rewrite mulmxBl XK -mulmxA CK mulmx0 subr0.
- by rewrite mulmxDl -mulmxA CK mulmx0 addr0 shift_orthonormal.
Qed.

Section Reduces.
Variables (o n M N : nat) (A A' E : 'M[F]_(M, N)).
Hypothesis AA' : reduces o n A A'.

Lemma reduces_transpose : reduces o n A^T A'^T.
Proof.
move=> X r c; rewrite -mxrank_tr -[in RHS]mxrank_tr !linearD /= !trmxK.
by apply: AA'; apply: blank_transpose.
Qed.

Hypotheses (Er : blank true o (o + n) E) (Ec : blank false o (o + n) E).

Lemma reduces_beside : reduces o n (E + A) (E + A').
Proof. by move=> X r c; rewrite !addrA AA' //; apply: blank_add. Qed.

Lemma reduces_then m B : reduces (o + n) m (A' + E) B -> reduces o (n + m) (A + E) B.
Proof.
move=> next X r c; rewrite (addrC A) reduces_beside ?(addrC E) ?next ?addnA //;
  by [apply: blank_within r _; lia | apply: blank_within c _; lia].
Qed.
End Reduces.
End Blocks.

(* Proves that rows or columns are zero, by the form of the matrix. *)
Ltac blank_step := match goal with
  | H : blank ?s _ _ ?A |- blank ?s _ _ ?A => apply: (blank_within H); lia
  | |- blank _ _ _ (_ + _) => apply: blank_add
  | |- blank _ _ _ (- _) => apply: blank_opp
  | |- blank _ _ _ (_ *: _) => apply: blank_scale
  | |- blank _ _ _ _^T => apply: blank_transpose; rewrite [~~ _]/=
  | |- blank true _ _ (_ *m _) => apply: blank_left
  | |- blank false _ _ (_ *m _) => apply: blank_right
  | |- blank false _ _ (shift _ _ _ _) => apply: blank_shift; lia
  end.
