(* Section 1: a matrix of blocks. Row i of T becomes as many rows of T(p) as the size of its sort.
   Such a row is named by a pair: the index i, and a row of the block. *)
From mathcomp Require Import all_ssreflect all_algebra zify.
From Ncrank Require Import Meaning Blocks.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Import GRing.Theory.

Section Indices.
Variables (size_of : nat -> nat) (sort_of : nat -> nat).
Local Notation dim := (dimension size_of).

Fixpoint start i := if i is i'.+1 then start i' + size_of (sort_of i') else 0.
Definition is_inside (x : nat * nat) := x.2 < size_of (sort_of x.1).
Fixpoint pair_of x := if x is x'.+1
  then let y := pair_of x' in if is_inside (y.1, y.2.+1) then (y.1, y.2.+1) else (y.1.+1, 0)
  else (0, 0).

(* The indices from i on have the sorts R. *)
Fixpoint agrees i (R : sorts) := if R is t :: R' then sort_of i = t /\ agrees i.+1 R' else True.

Lemma agrees_cat i R C : agrees i (R ++ C) ->
  [/\ agrees i R, agrees (i + size R) C & start (i + size R) = start i + dim R].
Proof.
elim: R i => [|t R IH] i /=; first by rewrite !addn0.
by case=> E /IH[? ? next]; rewrite -addSnnS; split; rewrite // next /= E -addnA.
Qed.

Lemma start_mono i j : i <= j -> start i <= start j.
Proof. by move/subnK<-; elim: (j - i) => //= k /leq_trans; apply; apply: leq_addr. Qed.

Lemma start_before x j : is_inside x -> (start x.1 + x.2 < start j) = (x.1 < j).
Proof.
by rewrite /is_inside; case: (ltnP x.1 j) => /start_mono /=; lia.
Qed.

Hypothesis positive : forall t, 0 < size_of t.

Lemma pair_ofP x : is_inside (pair_of x) /\ start (pair_of x).1 + (pair_of x).2 = x.
Proof.
rewrite /is_inside; elim: x => [|x [inside E]] /=; first by rewrite positive.
by rewrite /is_inside /=; case: ifP => /=; rewrite ?positive; lia.
Qed.

Lemma pair_ofK x : is_inside x -> pair_of (start x.1 + x.2) = x.
Proof.
move=> inside; case: (pair_ofP (start x.1 + x.2)); move: (pair_of _) => y inside' E.
have same : y.1 = x.1.
  have := start_before x.1 inside'; have := start_before y.1 inside; rewrite E; lia.
by move: E; rewrite same => /addnI; case: x y same {inside inside'} => ? ? [? ?] /= -> ->.
Qed.

Lemma pair_of_eq x y : is_inside y -> (pair_of x == y) = (start y.1 + y.2 == x).
Proof. by move=> inside; apply/eqP/eqP=> <-; [case: (pair_ofP x) | apply: pair_ofK]. Qed.

Lemma pair_of_before x j : ((pair_of x).1 < j) = (x < start j).
Proof. by case: (pair_ofP x) => /start_before <- ->. Qed.
End Indices.

Lemma agrees_nth (R : sorts) : agrees (nth 0 R) 0 R.
Proof.
suff /(_ [::]) : forall L, agrees (nth 0 (L ++ R)) (size L) R by [].
elim: R => //= t R IH L; rewrite nth_cat ltnn subnn; split=> //.
by rewrite -cat_rcons -(size_rcons L t).
Qed.

Lemma start_nth size_of (R : sorts) i :
  i <= size R -> start size_of (nth 0 R) i = dimension size_of (take i R).
Proof.
move=> iR; have := agrees_nth R; rewrite -{2}(cat_take_drop i R).
by case/(agrees_cat size_of) => _ _; rewrite size_takel.
Qed.

Lemma start_size size_of (R : sorts) : start size_of (nth 0 R) (size R) = dimension size_of R.
Proof. by rewrite start_nth ?take_size. Qed.

Local Open Scope ring_scope.

Section Grid.
Variables (size_of : nat -> nat) (row_sort col_sort : nat -> nat).

Definition grid T M N (entry : nat * nat -> nat * nat -> T) :=
  \matrix_(x < M, y < N) entry (pair_of size_of row_sort x) (pair_of size_of col_sort y).

Variable F : fieldType.

Lemma leading_grid k M N (entry : _ -> _ -> F) :
  (k <= M)%N -> (k <= N)%N -> leading k (grid M N entry) = grid k k entry.
Proof. by move=> kM kN; apply/matrixP=> x y; rewrite (leading_entry kM kN) !mxE. Qed.

Hypothesis positive : forall t, (0 < size_of t)%N.

Lemma put_grid M N i j (f : nat -> nat -> F) :
  put M N (start size_of row_sort i) (start size_of col_sort j)
    (\matrix_(a < size_of (row_sort i), b < size_of (col_sort j)) f a b) =
  grid M N (fun x y => ((x.1 == i) && (y.1 == j))%:R * f x.2 y.2).
Proof.
have within sort_of k x : (start size_of sort_of k <= x < start size_of sort_of k.+1)%N =
    ((pair_of size_of sort_of x).1 == k).
  by rewrite leqNgt -!pair_of_before //; lia.
apply/matrixP=> x y; rewrite put_entry mxE !within.
case: eqP => [<-|]; last by rewrite !mul0r. case: eqP => [<-|]; last by rewrite !mul0r.
case: (pair_ofP row_sort positive x) (pair_ofP col_sort positive y) => _ ? [_ ?].
by congr (_ * f _ _); lia.
Qed.
End Grid.
