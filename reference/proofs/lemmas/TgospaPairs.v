(** The program without its dummies: a constant, and a term for each pair of trajectories. *)

From Coq Require Import Lra Lia.
From Gospa Require Import Definitions Lists Sums Soft Binary TgospaForms.

(** What an admissible W has outside the dummy's row and column. *)
Record packing (f : form) (n m : nat) (w : matrix) : Prop := {
  packing_entries : forall i j, (i < n)%nat -> (j < m)%nat ->
    0 <= w i j /\ (f = Integer -> whole (w i j));
  packing_rows : forall i, (i < n)%nat -> \sum_(j < m) w i j <= 1;
  packing_columns : forall j, (j < m)%nat -> \sum_(i < n) w i j <= 1 }.

Lemma packing_lower f n m w w' : packing f n m w ->
  (forall i j, (i < n)%nat -> (j < m)%nat ->
               w' i j <= w i j /\ 0 <= w' i j /\ (f = Integer -> whole (w' i j))) ->
  packing f n m w'.
Proof.
  intros [_ Hrows Hcolumns] H. split; [now apply H|intros i Hi|intros j Hj].
  - eapply Rle_trans; [|apply (Hrows i Hi)]. apply range_le. intros. now apply H.
  - eapply Rle_trans; [|apply (Hcolumns j Hj)]. apply range_le. intros. now apply H.
Qed.

Section Pairs.
  Context {T : Type} (cost : option T -> option T -> R) (p gamma : R) (time : timeline).
  Hypothesis both_absent : cost None None = 0.
  Notation K := (steps time).
  Implicit Types (x y : trajectory T) (X Y : list (trajectory T)).

  Definition packings f n m (V : nat -> matrix) : Prop :=
    forall k, (k < K)%nat -> packing f n m (V k).

  Definition apart x y : R := \sum_(k < K) weight time k * cost (x k) (y k).
  Definition gain x y k : R :=
    weight time k * (cost (x k) None + cost None (y k) - cost (x k) (y k)).

  (** What it adds to the cost that x is assigned to y with the share [v k] at step k. *)
  Definition pair_term x y (v : nat -> R) : R :=
    gamma ** p / 2 * (\sum_(k < K - 1) switch_weight time k * Rabs (v (S k) - v k))
    - \sum_(k < K) gain x y k * v k.

  Definition pair_terms X Y (V : nat -> matrix) : R :=
    \sum_(i < length X) \sum_(j < length Y)
      pair_term (nth i X dummy) (nth j Y dummy) (fun k => V k i j).

  Definition by_pairs X Y (V : nat -> matrix) : R :=
    sum (fun x => apart x dummy) X + sum (apart dummy) Y + pair_terms X Y V.

  Lemma reduced_by_pairs X Y V : reduced_cost cost p gamma time X Y V = by_pairs X Y V.
  Proof.
    assert (Hswap : forall L (g : nat -> matrix),
      \sum_(k < L) \sum_(i < length X) \sum_(j < length Y) g k i j
      = \sum_(i < length X) \sum_(j < length Y) \sum_(k < L) g k i j).
    { intros. rewrite sum_swap. apply sum_ext. intros. apply sum_swap. }
    unfold reduced_cost, by_pairs. rewrite sum_minus, sum_plus, Hswap.
    unfold Rminus at 1. rewrite Rplus_assoc. f_equal; [f_equal|].
    - rewrite sum_swap, <- (sum_nth _ X dummy). do 2 (apply sum_ext; intros).
      unfold weighted_cost. now rewrite state_dummy.
    - rewrite sum_swap, <- (sum_nth _ Y dummy). do 2 (apply sum_ext; intros).
      unfold weighted_cost. now rewrite state_dummy.
    - replace (variation time X Y V) with (\sum_(k < K - 1) \sum_(i < length X) \sum_(j < length Y)
        switch_weight time k * Rabs (V (S k) i j - V k i j))
        by (apply sum_ext; intros; unfold change; rewrite <- sum_scale;
            apply sum_ext; intros; apply sum_scale).
      rewrite Hswap, Rplus_comm. change (?a + - ?b) with (a - b). unfold pair_terms.
      do 2 (rewrite <- sum_scale, <- sum_minus; apply sum_ext; intros).
      unfold pair_term. f_equal. apply sum_ext. intros.
      unfold saving, gain, weighted_cost. rewrite !state_dummy. unfold state. lra.
  Qed.

  Lemma to_packings f X Y W : admissible time X Y f W ->
    packings f (length X) (length Y) W /\ by_pairs X Y W = lp_cost cost p gamma time X Y W.
  Proof.
    intros [HW Hwhole]. split.
    - intros k Hk. split; [|apply (soft_row_le (HW k Hk))|apply (soft_column_le (HW k Hk))].
      intros. split; [apply (HW k Hk); lia|intros; now apply Hwhole].
    - rewrite <- reduced_by_pairs. symmetry. now apply lp_cost_reduced.
  Qed.

  Lemma of_packings f X Y V : packings f (length X) (length Y) V ->
    let W k := complete (length X) (length Y) (V k) in
    admissible time X Y f W /\ lp_cost cost p gamma time X Y W = by_pairs X Y V.
  Proof.
    intros HV W. assert (HW : is_feasible time X Y W).
    { intros k Hk. apply soft_complete; apply (HV k Hk). }
    split; [split; [easy|]|].
    - intros Hf k i j Hk Hi Hj. unfold W. rewrite complete_real by easy. now apply (HV k Hk).
    - rewrite <- reduced_by_pairs. apply lp_cost_reduced; auto. intros. now apply complete_real.
  Qed.

  Lemma optimum_by_pairs f X Y v : optimum cost p gamma time f X Y v ->
    is_minimum (packings f (length X) (length Y)) (by_pairs X Y) v.
  Proof.
    intros [(W & HW & <-) Hle]. split; [eauto using to_packings|].
    intros V [HV <-]%of_packings. auto.
  Qed.

  Lemma pair_term_unused x y : pair_term x y (fun _ => 0) = 0.
  Proof. unfold pair_term. rewrite !sum_null; intros; try split_Rabs; nra. Qed.

  Lemma pair_term_nonneg x y v : positive_weights time ->
    (forall k, (k < K)%nat -> gain x y k = 0) -> 0 <= pair_term x y v.
  Proof.
    intros [_ Htime] Hgain. unfold pair_term.
    rewrite (range_null _ K), Rminus_0_r by (intros; rewrite Hgain by easy; lra).
    apply Rmult_le_pos; [pose proof (Power.power_nonneg gamma p); lra|].
    apply range_nonneg. intros. apply Rmult_le_pos; auto using Rlt_le, Rabs_pos.
  Qed.
End Pairs.
