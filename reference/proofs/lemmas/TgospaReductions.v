(** Some optimum drops the pairs that are never close, and is constant over runs of steps;
    over all steps, if switches are dear. *)

From Coq Require Import Lra Lia.
From Gospa Require Import Definitions Lists Power Sums Soft Binary Runs.
From Gospa Require Import TgospaForms TgospaSplit TgospaPairs.

Section Reductions.
  Context {T : Type} (d : T -> T -> R) (c p gamma rho : R) (time : timeline).
  Hypotheses (p_pos : 0 < p) (weights_pos : positive_weights time).
  Variables (X Y : list (trajectory T)) (f : form).
  Notation K := (steps time).
  Notation n := (length X).
  Notation m := (length Y).
  Notation cost := (pair_cost d c p rho).
  Notation close := (close d c X Y).
  Notation uncontested := (uncontested d c X Y).
  Notation never_close := (never_close d c time X Y).
  Notation drops := (drops_far_pairs d c time X Y).
  Notation packings := (packings time f n m).
  Notation by_pairs := (by_pairs cost p gamma time X Y).
  Notation gain i j := (gain cost time (nth i X dummy) (nth j Y dummy)).
  Notation term i j := (pair_term cost p gamma time (nth i X dummy) (nth j Y dummy)).

  Lemma gain_saving k i j : gain i j k = saving cost time X Y k i j.
  Proof.
    unfold saving, TgospaPairs.gain, weighted_cost. rewrite !state_dummy. unfold state. lra.
  Qed.

  Lemma gain_far k i j : ~ close k i j -> gain i j k = 0.
  Proof. rewrite gain_saving, saving_close. destruct Rlt_dec; [easy|lra]. Qed.

  Lemma gain_nonneg k i j : (k < K)%nat -> 0 <= gain i j k.
  Proof.
    intros Hk%weights_pos. rewrite gain_saving, saving_close.
    destruct Rlt_dec as [H%Rlt_le%(power_le _ _ p p_pos)|]; nra.
  Qed.

  Lemma by_pairs_le V V' :
    (forall i j, (i < n)%nat -> (j < m)%nat ->
                 term i j (fun k => V' k i j) <= term i j (fun k => V k i j)) ->
    by_pairs V' <= by_pairs V.
  Proof. intros H. apply Rplus_le_compat_l. do 2 (apply range_le; intros). auto. Qed.

  Lemma drop_far V : packings V -> exists V', packings V' /\ by_pairs V' <= by_pairs V /\ drops V'.
  Proof.
    intros HV. exists (fun k i j => if decide (never_close i j) then 0 else V k i j).
    split; [|split].
    - intros k Hk. apply (packing_lower _ _ _ _ _ (HV k Hk)). intros i j Hi Hj.
      destruct (packing_entries _ _ _ _ (HV k Hk) i j Hi Hj), decide;
        auto using whole_zero, Rle_refl.
    - apply by_pairs_le. intros i j _ _. destruct decide; [|lra].
      rewrite pair_term_unused. apply pair_term_nonneg; auto using gain_far.
    - intros k i j _ _ _ H. now destruct decide.
  Qed.

  Definition equal_switch_weights : Prop :=
    forall k, (k < K - 1)%nat -> switch_weight time k = switch_weight time 0.

  Lemma flattened_term i j holds key v : equal_switch_weights ->
    (forall k, (k < K)%nat -> gain i j k * v k <= gain i j k * v (low_point K holds key k)) ->
    term i j (fun k => v (low_point K holds key k)) <= term i j v.
  Proof.
    intros Hequal Hgain. apply Rplus_le_compat; [|now apply Ropp_le_contravar, range_le].
    apply Rmult_le_compat_l; [pose proof (power_nonneg gamma p); lra|].
    destruct (Nat.eq_dec (K - 1) 0) as [->|]; [apply Rle_refl|].
    assert (H : forall v, \sum_(k < K - 1) switch_weight time k * Rabs (v (S k) - v k)
                          = switch_weight time 0 * total_change v (K - 1)).
    { intros. unfold total_change. rewrite <- sum_scale. apply range_ext. intros.
      now rewrite Hequal. }
    rewrite (H v), (H (fun k => v (low_point K holds key k))).
    apply Rmult_le_compat_l; [left; apply weights_pos; lia|apply low_point_change].
  Qed.

  Definition flat (holds : nat -> nat -> nat -> Prop) (V : nat -> matrix) : Prop := forall k i j,
    (S k < K)%nat -> holds k i j -> holds (S k) i j -> V (S k) i j = V k i j.
  Let far k i j := ~ close k i j.

  (** Where a pair is not close it gains nothing, so it can take its lowest value in the run. *)
  Lemma merge_far V : equal_switch_weights -> packings V -> drops V ->
    exists V', packings V' /\ by_pairs V' <= by_pairs V /\ drops V' /\ flat far V'.
  Proof.
    intros Hequal HV Hdrops.
    set (low := fun i j => low_point K (fun k => far k i j) (fun k => V k i j)).
    pose proof (fun i j => low_point_spec K (fun k => far k i j) (fun k => V k i j)) as Hlow.
    exists (fun k i j => V (low i j k) i j). split; [|split; [|split]].
    - intros k Hk. apply (packing_lower _ _ _ _ _ (HV k Hk)). intros i j Hi Hj.
      destruct (Hlow i j k Hk) as (Hin & _ & Hle). split; [easy|now apply (HV _ Hin)].
    - apply by_pairs_le. intros i j _ _. apply (flattened_term i j _ _ (fun k => V k i j)); [easy|].
      intros k Hk. destruct (decide (far k i j)); [rewrite gain_far|rewrite low_point_outside];
        (easy || lra).
    - intros k i j Hk Hi Hj H. apply Hdrops; auto. now apply Hlow.
    - intros k i j _ ? ?. unfold low. now rewrite low_point_next.
  Qed.

  (** Where a pair is uncontested, the rest of its row and column is constant by [merge_far].
      So the pair can take its highest value in the run. *)
  Section Uncontested.
    Variable V : nat -> matrix.
    Hypothesis V_flat : flat far V.

    Let high i j := low_point K (fun k => uncontested k i j) (fun k => - V k i j).
    Let high_spec i j := low_point_spec K (fun k => uncontested k i j) (fun k => - V k i j).
    Let raised k i j := V (high i j k) i j.

    Let raised_outside k i j : (k < K)%nat -> ~ uncontested k i j -> raised k i j = V k i j.
    Proof. intros. unfold raised, high. now rewrite low_point_outside. Qed.

    Lemma raised_neighbour k i j i' j' : (k < K)%nat -> uncontested k i j -> i' = i \/ j' = j ->
      raised k i' j' = V (high i j k) i' j'.
    Proof.
      intros Hk Hpair Hline. destruct (decide (i' = i /\ j' = j)) as [[-> ->]|Hother]; [easy|].
      assert (Hfar : forall t, uncontested t i j -> far t i' j').
      { intros t (_ & Hrow & Hcolumn) Hclose. apply Hother. destruct Hline as [-> | ->]; auto. }
      rewrite raised_outside; [|easy|intros [Hclose _]; now apply (Hfar k)].
      destruct (high_spec i j k Hk) as (Hin & Hrun & _). symmetry.
      apply (same_run_constant K _ (fun k => V k i' j') _ _ Hk Hin Hrun). auto.
    Qed.

    Lemma raised_packings : packings V -> packings raised.
    Proof.
      intros HV k Hk. assert (Hhigh : forall i j, packing f n m (V (high i j k)))
        by (intros; now apply HV, high_spec).
      split; [intros i j; apply Hhigh|intros i Hi|intros j Hj].
      - destruct (decide (exists j, uncontested k i j)) as [[j H]|H].
        + erewrite sum_ext by (intros; apply (raised_neighbour k i j); auto). now apply Hhigh.
        + erewrite sum_ext by (intros; apply raised_outside; eauto). now apply (HV k Hk).
      - destruct (decide (exists i, uncontested k i j)) as [[i H]|H].
        + erewrite sum_ext by (intros; apply (raised_neighbour k i j); auto). now apply Hhigh.
        + erewrite sum_ext by (intros; apply raised_outside; eauto). now apply (HV k Hk).
    Qed.

    Lemma merge_uncontested : equal_switch_weights -> packings V -> drops V ->
      exists V', packings V' /\ by_pairs V' <= by_pairs V /\
                 drops V' /\ merges_runs d c time X Y V'.
    Proof.
      intros Hequal HV Hdrops. exists raised. split; [now apply raised_packings|]. split; [|split].
      - apply by_pairs_le. intros i j _ _.
        apply (flattened_term i j _ _ (fun k => V k i j)); [easy|].
        intros k Hk. apply Rmult_le_compat_l; [now apply gain_nonneg|].
        now apply Ropp_le_cancel, high_spec.
      - intros k i j Hk Hi Hj H. apply Hdrops; auto. now apply high_spec.
      - intros k i j Hk _ _ [[? ?]|[? ?]].
        + rewrite !raised_outside by (lia || now intros []). now apply V_flat.
        + unfold raised, high. now rewrite low_point_next.
    Qed.
  End Uncontested.

  Notation lp_cost := (lp_cost cost p gamma time X Y).

  Definition attained (P : (nat -> matrix) -> Prop) (v : R) : Prop := exists W,
    is_feasible time X Y W /\ (f = Integer -> is_binary time X Y W) /\ lp_cost W = v /\ P W.

  Lemma restricted (P : (nat -> matrix) -> Prop) v :
    (forall V, packings V -> exists V', packings V' /\ by_pairs V' <= by_pairs V /\
                                        P (fun k => complete n m (V' k))) ->
    optimum cost p gamma time f X Y v -> attained P v.
  Proof.
    intros H [(W & HW & <-) Hle]. apply (to_packings cost p gamma time eq_refl) in HW as [HW Hcost].
    destruct (H W HW) as (V & [HV Vcost]%(of_packings cost p gamma time eq_refl) & Hbetter & HP).
    pose proof (Hle _ HV). apply admissible_iff in HV as [HV ?].
    eexists. split; [exact HV|]. split; [easy|]. split; [lra|easy].
  Qed.

  (** Keeping the first step's shares loses at most a pair's whole gain for each unit of change. *)
  Lemma optimum_constant v :
    (forall k i j, (k < K - 1)%nat -> (i < n)%nat -> (j < m)%nat ->
                   \sum_(t < K) close_gain d c time X Y p t i j <= half_switch p gamma time k) ->
    optimum cost p gamma time f X Y v -> attained (fun W => forall k, W k = W O) v.
  Proof.
    intros Hdear. apply restricted. intros V HV. exists (fun _ => V O).
    split; [intros k Hk; apply HV; lia|]. split; [|easy]. apply by_pairs_le. intros i j Hi Hj.
    set (share := fun k => V k i j). set (whole_gain := \sum_(t < K) gain i j t).
    assert (Hloss : \sum_(t < K) gain i j t * share t
                    <= whole_gain * (share O + total_change share (K - 1))).
    { unfold whole_gain. rewrite <- sum_scale_r. apply range_le. intros t Ht.
      apply Rmult_le_compat_l; [now apply gain_nonneg|].
      generalize (total_change_grows share 0 t ltac:(lia)).
      generalize (total_change_grows share t (K - 1) ltac:(lia)).
      change (total_change share 0) with 0. split_Rabs; lra. }
    assert (Hswitches : whole_gain * total_change share (K - 1) <= gamma ** p / 2 *
              (\sum_(k < K - 1) switch_weight time k * Rabs (share (S k) - share k))).
    { unfold total_change. rewrite <- !sum_scale. apply range_le. intros k Hk.
      rewrite <- Rmult_assoc. apply Rmult_le_compat_r; [apply Rabs_pos|].
      generalize (Hdear k i j Hk Hi Hj). unfold half_switch.
      rewrite (sum_ext _ (fun t => gain i j t)); [fold whole_gain; lra|].
      intros. now rewrite gain_saving, saving_close. }
    unfold pair_term. rewrite !sum_scale_r, (Rminus_diag_eq (V O i j)), Rabs_R0 by easy.
    change (sum (gain i j) (seq 0 K)) with whole_gain. fold (share O). lra.
  Qed.

  Lemma drops_complete V : drops V -> drops (fun k => complete n m (V k)).
  Proof. intros H k i j ? ? ? ?. rewrite complete_real; auto. Qed.

  Lemma optimum_drops v : optimum cost p gamma time f X Y v -> attained drops v.
  Proof. apply restricted. intros V (V' & ? & ? & ?)%drop_far. eauto using drops_complete. Qed.

  Lemma optimum_merges v : equal_switch_weights -> optimum cost p gamma time f X Y v ->
    attained (fun W => drops W /\ merges_runs d c time X Y W) v.
  Proof.
    intros Hequal. apply (restricted (fun W => _ /\ _)). intros V (V1 & H1 & ? & D1)%drop_far.
    destruct (merge_far V1 Hequal H1 D1) as (V2 & H2 & ? & D2 & Hflat).
    destruct (merge_uncontested V2 Hflat Hequal H2 D2) as (V3 & ? & ? & ? & Hruns).
    exists V3. split; [easy|]. split; [lra|]. split; [now apply drops_complete|].
    intros k i j ? ? ? ?. rewrite !complete_real; auto.
  Qed.
End Reductions.
