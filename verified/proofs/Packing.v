(* A row of L times R, quickly. Neighbouring entries of R are the digits of one long integer, so
   that one multiplication serves many of them. The result is split into digits again, and these are
   kept if a bound shows that none can have carried. *)
From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect all_algebra zify ssrZ.
From Ncrank Require Import Meaning Integers Sparse.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Import GRing.Theory.

Definition row_times (l : vector nat) (row : nat -> vector nat) :=
  times compare_nat (fun _ j => j) l row.
Definition minus (u v : vector nat) := add compare_nat u (scale (-1) v).
Definition norm (v : vector nat) := foldl (fun n e => Z.add (Z.abs e.2) n) Z0 v.
(* A bound on every entry. Where no index is repeated, it is the largest. *)
Definition ceiling (v : vector nat) :=
  if sorted (fun e f => e.1 < f.1) v then foldr (fun e => Z.max (Z.abs e.2)) Z0 v else norm v.

Section Packing.
Variables (digits : nat) (base : Z).

Definition powers := lookup Z0 (traject (Z.mul base) (Zpos 1) digits).
Definition pack (power : nat -> Z) (v : vector nat) :=
  sum compare_nat (fun e => [:: (e.1 %/ digits, Z.mul e.2 (power (e.1 %% digits)))]) v.
(* The n digits of z, from the index j on. Halving keeps the divisions short. *)
Fixpoint unpack (power : nat -> Z) fuel n j z (rest : vector nat) :=
  if Z.eqb z 0 then rest else if fuel is fuel'.+1 then
    if n <= 1 then (j, z) :: rest else let half := n %/ 2 in let high := Z.div z (power half) in
    unpack power fuel' half j (Z.sub z (Z.mul high (power half)))
      (unpack power fuel' ((n + 1) %/ 2) (j + half) high rest)
  else (j, z) :: rest.

Record multiplier := Multiplier {
  plain : nat -> vector nat; packed : nat -> vector nat; power_of : nat -> Z; largest : Z }.
Definition prepare (R : seq (vector nat)) :=
  let power := powers in
  Multiplier (lookup [::] R) (lookup [::] (if 1 < digits then map (pack power) R else [::])) power
    (foldr (Z.max \o ceiling) Z0 R).

Definition product (R : multiplier) (l : vector nat) :=
  if digits <= 1 then row_times l (plain R) else
  let long := row_times l (packed R) in
  let guess := foldr (fun e => unpack (power_of R) digits digits (e.1 * digits) e.2) [::] long in
  if Z.ltb (Z.add (Z.mul (norm l) (largest R)) (ceiling guess)) base
  then guess else row_times l (plain R).

Local Open Scope ring_scope.
Local Notation eval := (@eval [comRingType of Z] _).

Lemma entry_eval v j : entry_of v j = eval (fun k => (k == j)%:R) v.
Proof. by rewrite -entry_ofE of_integer_id. Qed.

Lemma entry_minus u v j : entry_of (minus u v) j = entry_of u j - entry_of v j.
Proof. by rewrite !entry_eval (eval_add _ compare_nat_eq) eval_scale of_integer_id mulN1r. Qed.

Lemma entry_times l row j : entry_of (row_times l row) j = eval (fun k => entry_of (row k) j) l.
Proof.
rewrite entry_eval (eval_times _ compare_nat_eq).
by apply: eq_bigr => k _; rewrite entry_eval.
Qed.

Lemma eval_bound f v bound :
  (forall k, Z.le (Z.abs (f k)) bound) -> Z.le (Z.abs (eval f v)) (Z.mul (norm v) bound).
Proof.
move=> small; elim/last_ind: v => [|v e]; first by rewrite eval_nil.
rewrite /norm foldl_rcons -/(norm v) -cats1 /Sparse.eval big_cat big_seq1 of_integer_id /=.
move: (\sum_(_ <- _) _) (small e.1) => x; have := Z.abs_mul e.2 (f e.1).
by move: (f e.1) => y; change (e.2 * y) with (Z.mul e.2 y); nia.
Qed.

Lemma entry_bound v j : Z.le (Z.abs (entry_of v j)) (ceiling v).
Proof.
rewrite /ceiling entry_eval; case: ifP => [|_]; last first.
  by rewrite -[norm v]Z.mul_1_r; apply: eval_bound => k; case: eqP.
rewrite sorted_pairwise; last by move=> ? ? ?; apply: ltn_trans.
elim: v => [|e v IH /andP[later /IH]]; rewrite ?eval_nil // eval_cons of_integer_id [foldr _ _ (_ :: _)]/=.
case: eqP => [<- _|_]; last by rewrite mulr0 add0r; lia.
rewrite (eval_ext_on (g := fun=> 0) later) => [|f /gtn_eqF->] //.
by rewrite eval_zero addr0 mulr1; apply: Z.le_max_l.
Qed.

Lemma powersE k : (k < digits)%N -> powers k = base ^+ k.
Proof.
by move=> below; rewrite /powers /lookup (set_nth_default 1) ?size_traject // nth_traject // -iter_mulr_1.
Qed.

(* What the entry j is worth in the long integer i. *)
Let worth (i j : nat) := (j %/ digits == i)%N%:R * base ^+ (j %% digits).

Lemma pack_worth v i : (0 < digits)%N -> entry_of (pack powers v) i = eval (worth i) v.
Proof.
move=> some; rewrite entry_eval (eval_sum _ compare_nat_eq); apply: eq_bigr => -[j x] _.
by rewrite eval_cons eval_nil addr0 !of_integer_id powersE ?ltn_mod // [worth _ _]mulrC; apply/esym/mulrA.
Qed.

Lemma unpack_worth i fuel n i' k z rest : (0 < n)%N -> (k + n <= digits)%N ->
  eval (worth i) (unpack powers fuel n (i' * digits + k) z rest) =
  z * ((i' == i)%:R * base ^+ k) + eval (worth i) rest.
Proof.
have single x j later : (j < digits)%N -> eval (worth i) (((i' * digits + j)%N, x) :: later) =
    x * ((i' == i)%:R * base ^+ j) + eval (worth i) later.
  move=> below; rewrite eval_cons of_integer_id /worth /= divnMDl ?modnMDl; last by lia.
  by rewrite divn_small // modn_small // addn0.
elim: fuel n k z rest => [|fuel IH] n k z rest some fit /=;
  (case: Z.eqb_spec => [->|_]; first by rewrite mul0r add0r); first by rewrite single //; lia.
case: leqP => many; first by rewrite single //; lia.
rewrite -addnA !IH ?powersE; try lia.
rewrite addrA exprD [_ * base ^+ (n %/ 2)]mulrC (mulrCA _ (base ^+ (n %/ 2))) (mulrA (Z.div _ _)).
by rewrite -mulrDl; congr (_ * _ + _); apply: subrK.
Qed.

Lemma entry_pack v i : (0 < digits)%N ->
  entry_of (pack powers v) i = \sum_(k < digits) entry_of v (i * digits + k) * base ^+ k.
Proof.
move=> some; under eq_bigr do rewrite entry_eval eval_mulr.
rewrite eval_big pack_worth //; apply: eval_ext => j.
have below : (j %% digits < digits)%N by rewrite ltn_mod.
have same (k : 'I_digits) : (j == i * digits + k)%N = (j %/ digits == i)%N && (Ordinal below == k).
  apply/eqP/andP=> [E|[/eqP<- /eqP<-]]; last exact: divn_eq.
  by rewrite -val_eqE /= E divnMDl // modnMDl divn_small // modn_small // addn0.
rewrite (bigD1 (Ordinal below)) // big1 => [|k]; last first.
  by rewrite same eq_sym => /negPf->; rewrite andbF mul0r.
by rewrite same eqxx andbT /= addr0.
Qed.

Lemma digits_unique n (a : nat -> Z) : (forall k, Z.lt (Z.abs (a k)) base) ->
  \sum_(k < n) a k * base ^+ k = 0 -> forall k, (k < n)%N -> a k = 0.
Proof.
elim: n a => // n IH a small; rewrite big_ord_recl mulr1.
under eq_bigr do rewrite exprSr mulrA; rewrite -mulr_suml; set rest := \sum_(i < n) _ => /= E.
have zero : rest = 0 by move: (small 0%N) E; move: rest (a 0%N) => r x; nia.
case=> [_|k]; first by rewrite zero mul0r addr0 in E.
exact: (IH (fun k => a k.+1)).
Qed.

Theorem productP R l j : entry_of (product (prepare R) l) j = entry_of (row_times l (lookup [::] R)) j.
Proof.
rewrite /product /=; case: leqP => // many; have some := ltnW many.
set guess := foldr _ [::] _; set top := foldr _ Z0 R.
case: ifP => // /Z.ltb_lt small; set exact := row_times l (lookup _ R).
have largest_row k : Z.le (ceiling (lookup [::] R k)) top.
  by rewrite /top; elim: (R) k => [|r s IH] [|k] //=; [lia | have := @IH k; rewrite /lookup; lia].
pose a k := entry_of exact (j %/ digits * digits + k) - entry_of guess (j %/ digits * digits + k).
suff : a (j %% digits)%N = 0 by rewrite /a -divn_eq => /subr0_eq.
apply: (@digits_unique digits); last by rewrite ltn_mod.
  move=> k; rewrite /a; move: (_ + k)%N => i; have := @entry_bound guess i.
  suff : Z.le (Z.abs (entry_of exact i)) (Z.mul (norm l) top) by lia.
  by rewrite entry_times; apply: eval_bound => t; apply: Z.le_trans (@entry_bound _ _) (@largest_row t).
under eq_bigr do rewrite mulrBl; rewrite sumrB -(entry_pack guess) // pack_worth //.
have -> : eval (worth (j %/ digits)) guess =
    entry_of (row_times l (lookup [::] (map (pack powers) R))) (j %/ digits).
  rewrite entry_eval /guess; elim: row_times => [|e long IH]; first by rewrite !eval_nil.
  by rewrite /= -[(e.1 * _)%N]addn0 unpack_worth // IH eval_cons of_integer_id mulr1.
apply/eqP; rewrite subr_eq0; apply/eqP.
under eq_bigr do rewrite entry_times eval_mulr.
rewrite eval_big entry_times; apply: eq_bigr => -[t x] _; rewrite /= -entry_pack //.
congr (_ * entry_of _ _).
by elim: (R) t => [|r s IH] [|t] //=; apply: IH.
Qed.
End Packing.
