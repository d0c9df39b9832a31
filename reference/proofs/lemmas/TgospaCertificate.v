(** Weak duality for the LP form, and the executable checker that rests on it. *)

From Coq Require Import QArith Qminmax Qreals Lra Lia.
From Gospa Require Import Definitions Model Lists Power Rational Sums Soft TgospaForms.
Local Open Scope R_scope.

Definition before (z : nat -> R) (k : nat) : R := match k with O => 0 | S k => z k end.

Lemma summation_by_parts z f K : z (K - 1)%nat = 0 ->
  \sum_(k < K) (before z k - z k) * f k = \sum_(k < K - 1) z k * (f (S k) - f k).
Proof.
  destruct K as [|K]; [easy|]. replace (S K - 1)%nat with K by lia. intros Hlast.
  transitivity (\sum_(k < K) z k * (f (S k) - f k) - z K * f K); [clear Hlast|nra].
  induction K as [|K IH]; [simpl; lra|]. rewrite sum_last, IH, sum_last. simpl. lra.
Qed.

Lemma savings_bound n m w (saving shift : matrix) u v : is_soft_assignment n m w ->
  (forall i, (i < n)%nat -> 0 <= u i) -> (forall j, (j < m)%nat -> 0 <= v j) ->
  (forall i j, (i < n)%nat -> (j < m)%nat -> saving i j <= u i + v j + shift i j) ->
  \sum_(i < n) \sum_(j < m) saving i j * w i j
  <= sum u (seq 0 n) + sum v (seq 0 m) + \sum_(i < n) \sum_(j < m) shift i j * w i j.
Proof.
  intros Hw Hu Hv Hsaving.
  apply Rle_trans with (\sum_(i < n) \sum_(j < m) u i * w i j
                        + \sum_(i < n) \sum_(j < m) v j * w i j
                        + \sum_(i < n) \sum_(j < m) shift i j * w i j).
  - rewrite <- !sum_plus. apply range_le. intros i Hi. rewrite <- !sum_plus. apply range_le.
    intros j Hj. assert (0 <= w i j) by (apply Hw; lia). specialize (Hsaving i j Hi Hj). nra.
  - apply Rplus_le_compat_r, Rplus_le_compat; [|rewrite sum_swap]; apply range_le.
    + intros i Hi. rewrite (sum_scale _ (fun j => w i j)).
      generalize (Hu i Hi) (soft_row_le Hw i Hi). nra.
    + intros j Hj. rewrite sum_scale. generalize (Hv j Hj) (soft_column_le Hw j Hj). nra.
Qed.

Lemma Q2R_max a b : Q2R (Qmax a b) = Rmax (Q2R a) (Q2R b).
Proof.
  destruct (Q.max_spec a b) as [[H%Qlt_Rlt ->%Qeq_eqR]|[H%Qle_Rle ->%Qeq_eqR]];
    [rewrite Rmax_right|rewrite Rmax_left]; lra.
Qed.

Section Certificate.
  Context {T : Type} (cost : option T -> option T -> R) (p gamma : R) (time : timeline).
  Hypothesis both_absent : cost None None = 0.
  Variables (X Y : list (trajectory T)) (W : nat -> matrix).
  Hypothesis W_feasible : is_feasible time X Y W.
  Notation K := (steps time).
  Notation n := (length X).
  Notation m := (length Y).
  Notation D := (weighted_cost cost time X Y).

  Lemma lp_weak_duality (a b : nat -> nat -> R) (z : nat -> nat -> nat -> R) :
    (forall k i, (k < K)%nat -> (i < n)%nat -> a k i <= D k i m) ->
    (forall k j, (k < K)%nat -> (j < m)%nat -> b k j <= D k n j) ->
    (forall k i j, (k < K)%nat -> (i < n)%nat -> (j < m)%nat ->
                   a k i + b k j <= D k i j + before (z i j) k - z i j k) ->
    (forall k i j, (k < K - 1)%nat -> Rabs (z i j k) <= switch_weight time k * gamma ** p / 2) ->
    (forall i j, z i j (K - 1)%nat = 0) ->
    \sum_(k < K) (\sum_(i < n) a k i + \sum_(j < m) b k j) <= lp_cost cost p gamma time X Y W.
  Proof.
    intros Ha Hb Hpairs Hlimit Hlast. rewrite (lp_cost_reduced _ _ _ _ _ _ both_absent W W) by easy.
    set (shifted := fun k => \sum_(i < n) \sum_(j < m) (before (z i j) k - z i j k) * W k i j).
    assert (Hswitches : sum shifted (seq 0 K) <= gamma ** p / 2 * variation time X Y W).
    { unfold shifted, variation, change. rewrite <- sum_scale.
      erewrite (sum_ext _ _ (seq 0 (K - 1)))
        by (intros; rewrite <- Rmult_assoc; symmetry; apply sum_scale).
      rewrite !(sum_swap _ _ (seq 0 n)). apply range_le. intros i _.
      erewrite (sum_ext _ _ (seq 0 (K - 1))) by (intros; symmetry; apply sum_scale).
      rewrite !(sum_swap _ _ (seq 0 m)). apply range_le. intros j _.
      rewrite (summation_by_parts (z i j) (fun k => W k i j)) by easy.
      apply range_le. intros k Hk%(Hlimit k i j). eapply Rle_trans; [apply Rle_abs|].
      rewrite Rabs_mult. apply Rmult_le_compat_r; [apply Rabs_pos|lra]. }
    eapply Rle_trans; [|apply Rplus_le_compat_l, Hswitches].
    rewrite <- sum_plus. apply range_le. intros k Hk.
    assert (H := savings_bound n m (W k) (saving cost time X Y k)
      (fun i j => before (z i j) k - z i j k) (fun i => D k i m - a k i) (fun j => D k n j - b k j)
      (W_feasible k Hk)).
    rewrite !sum_minus in H. fold (shifted k) in H. cbv beta in H.
    apply Rminus_le. eapply Rle_trans; [|apply Rle_minus, H].
    - unfold shifted. right. change (sum (a k)) with (sum (fun i => a k i)).
      change (sum (b k)) with (sum (fun j => b k j)).
      change (sum (D k n)) with (sum (fun j => D k n j)). lra.
    - intros i Hi. specialize (Ha k i Hk Hi). lra.
    - intros j Hj. specialize (Hb k j Hk Hj). lra.
    - intros i j Hi Hj. specialize (Hpairs k i j Hk Hi Hj). unfold saving. lra.
  Qed.

  Variables (pairs : list (nat * nat)) (costs : nat -> nat -> nat -> Q).
  Variables (if_missed if_false : nat -> nat -> Q) (limit : nat -> Q).
  Variables (a b : nat -> nat -> Q) (z : nat -> nat -> nat -> Q).
  Notation A := (truth_price K pairs costs if_missed if_false limit a b z).
  Notation B := (estimate_price if_false b).
  Notation after := (price_after K limit z).

  Lemma truth_price_le k i : (A k i <= if_missed k i)%Q.
  Proof.
    unfold truth_price. induction pairs as [|[i' j] rest IH]; simpl; [apply Q.le_min_r|].
    destruct (i' =? i); [apply Q.min_le_iff|]; auto.
  Qed.

  Lemma truth_price_le_cost k i j : In (i, j) pairs ->
    (A k i <= costs k i j + price_before K limit z k i j - after k i j - B k j)%Q.
  Proof.
    unfold truth_price. induction pairs as [|[i' j'] rest IH]; [easy|]. simpl.
    intros [[= -> ->]|Hin].
    - rewrite Nat.eqb_refl. apply Q.le_min_l.
    - destruct (i' =? i); [apply Q.min_le_iff|]; auto.
  Qed.

  Lemma lp_dual_bound_sound :
    (forall k i, (k < K)%nat -> (i < n)%nat -> Q2R (if_missed k i) <= D k i m) ->
    (forall k j, (k < K)%nat -> (j < m)%nat -> Q2R (if_false k j) <= D k n j) ->
    (forall k i j, (k < K)%nat -> In (i, j) pairs -> Q2R (costs k i j) <= D k i j) ->
    (forall k i j, (k < K)%nat -> (i < n)%nat -> (j < m)%nat ->
                   D k i j < D k i m + D k n j -> In (i, j) pairs) ->
    (forall k, (k < K - 1)%nat -> 0 <= Q2R (limit k) <= switch_weight time k * gamma ** p / 2) ->
    Q2R (lp_dual_bound K n m pairs costs if_missed if_false limit a b z)
    <= lp_cost cost p gamma time X Y W.
  Proof.
    intros Hmissed Hfalse Hcosts Hlisted Hlimit.
    assert (HA : forall k i, (k < K)%nat -> (i < n)%nat -> Q2R (A k i) <= D k i m)
      by eauto using Rle_trans, Qle_Rle, truth_price_le.
    assert (HB : forall k j, (k < K)%nat -> (j < m)%nat -> Q2R (B k j) <= D k n j)
      by (intros; eapply Rle_trans; [apply Qle_Rle, Q.le_min_r|auto]).
    assert (decide : forall e f : nat * nat, {e = f} + {e <> f}) by repeat decide equality.
    eapply Rle_trans; [|apply (lp_weak_duality _ _
      (fun i j k => if in_dec decide (i, j) pairs then Q2R (after k i j) else 0) HA HB)].
    - right. unfold lp_dual_bound. rewrite Q2R_total. apply sum_ext. intros.
      now rewrite Q2R_plus, !Q2R_total.
    - intros k i j Hk Hi Hj. destruct in_dec as [Hin|Hout].
      + generalize (Hcosts k i j Hk Hin) (Qle_Rle _ _ (truth_price_le_cost k i j Hin)).
        rewrite !Q2R_minus, Q2R_plus. destruct k; cbn [before price_before]; lra.
      + assert (Hfar : ~ D k i j < D k i m + D k n j) by eauto.
        generalize (HA k i Hk Hi) (HB k j Hk Hj). destruct k; cbn [before]; lra.
    - intros k i j Hk. specialize (Hlimit k Hk). destruct in_dec; [|split_Rabs; lra].
      unfold price_after. rewrite (proj2 (Nat.ltb_lt _ _) Hk), Q2R_max, Q2R_min, Q2R_opp.
      unfold Rmax, Rmin. repeat destruct Rle_dec; split_Rabs; lra.
    - intros i j. unfold price_after. rewrite Nat.ltb_irrefl. destruct in_dec; lra.
  Qed.
End Certificate.
