(* The items of a list, grouped by a key below n, in time n log n. *)
From mathcomp Require Import all_ssreflect zify.
From Ncrank Require Import Meaning.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

Section Buckets.
Variables (T : Type) (key : T -> nat).
Let before x y := key x <= key y.

(* From a sorted list, the n buckets from the key i on. The first starts with `rev found`. *)
Fixpoint split_sorted n i : seq T -> seq T -> seq (seq T) :=
  if n is n'.+1 then fix next found s :=
    if s is x :: s' then
      if key x <= i then next (x :: found) s' else rev found :: split_sorted n' i.+1 [::] s
    else rev found :: split_sorted n' i.+1 [::] s
  else fun _ _ => [::].

Definition buckets n (s : seq T) :=
  split_sorted n 0 [::] (if sorted before s then s else sort before s).

Let before_trans : transitive before.
Proof. by move=> ? ? ?; apply: leq_trans. Qed.

Lemma split_sortedE n i s : pairwise before s -> all (fun x => i <= key x) s ->
  split_sorted n i [::] s = [seq [seq x <- s | key x == k] | k <- iota i n].
Proof.
elim: n i s => // n IH i s ordered above.
suff /(_ [::]) : forall found, split_sorted n.+1 i found s =
  catrev found [seq x <- s | key x == i] :: [seq [seq x <- s | key x == k] | k <- iota i.+1 n] by [].
elim: s ordered above => [_ _ found|x s IHs ordered /andP[ix above] found].
  by rewrite /= IH.
have /andP[xs ordered'] := ordered; rewrite [LHS]/=; case: leqP => [xi|lt].
  rewrite [LHS]IHs //= (_ : key x == i); last by lia.
  by congr (_ :: _); apply/eq_in_map => k; rewrite mem_iota; case: eqP => //; lia.
have later : all (fun x => i < key x) (x :: s).
  by rewrite /= lt; apply: sub_all xs => y; apply: leq_trans.
rewrite IH //; congr (_ :: _); elim: (x :: s) later => //= y r IHr /andP[iy /IHr].
by rewrite gtn_eqF.
Qed.

Lemma bucketsE n s : buckets n s = mkseq (fun k => [seq x <- s | key x == k]) n.
Proof.
have total : total before by move=> ? ?; apply: leq_total.
rewrite /buckets (_ : (if _ then _ else _) = sort before s); last first.
  by case: ifP => // /(sorted_sort before_trans)->.
rewrite split_sortedE ?all_predT -?sorted_pairwise ?sort_sorted //.
apply: eq_map => k; rewrite filter_sort // sorted_sort // sorted_pairwise //.
elim: s => //= x s IH; case: eqP => //= xk; rewrite IH all_filter andbT.
by apply: sub_all (all_predT s) => y _ /=; rewrite /before; lia.
Qed.
End Buckets.
