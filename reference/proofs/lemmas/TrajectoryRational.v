(** The executable T-GOSPA and OSPA(2) over rationals equal the definitions over the reals. *)

From Coq Require Import QArith Qabs Qminmax Qreals Lra Lia.
From Gospa Require Import Definitions Model Lists Power Rational.
From Gospa Require Import Sums Soft TgospaMinima Ospa2.
Local Open Scope R_scope.

Lemma switch_count_correct before after : Q2R (switch_count before after) = switches before after.
Proof. destruct before, after; simpl; try destruct (_ =? _); unfold Q2R; simpl; lra. Qed.

Lemma Q2R_abs a : Q2R (Qabs a) = Rabs (Q2R a).
Proof. apply Qabs_case; intros H%Qle_Rle; rewrite ?Q2R_opp; split_Rabs; lra. Qed.

Lemma Q2R_table n m f : Q2R (table_total n m f) = \sum_(i < n) \sum_(j < m) Q2R (f i j).
Proof. unfold table_total. rewrite Q2R_total. apply sum_ext. intros. apply Q2R_total. Qed.

Lemma with_dummies_correct n m f i j :
  Q2R (with_dummies n m f i j) = complete n m (fun i j => Q2R (f i j)) i j.
Proof.
  unfold with_dummies, complete. destruct (i <? n), (j <? m); rewrite ?Q2R_minus, ?Q2R_total; lra.
Qed.

Lemma none_negative_soft n m f : none_negative (S n) (S m) (with_dummies n m f) = true ->
  is_soft_assignment n m (complete n m (fun i j => Q2R (f i j))).
Proof.
  intros H. apply soft_complete_entries. intros i j Hi Hj. rewrite <- with_dummies_correct.
  apply forallb_forall with (x := i) in H; [|apply in_range; lia].
  apply forallb_forall with (x := j), Qle_bool_imp_le, Qle_Rle in H; [lra|apply in_range; lia].
Qed.

Section Rational.
  Context {T : Type} (d : T -> T -> R) (c p : R) (w : T -> T -> Q) (cp : Q).
  Variables X Y : list (trajectory T).
  Hypotheses (p_pos : 0 < p) (cp_exact : Q2R cp = c ** p).
  Hypothesis w_exact : forall i j k x y,
    state X i k = Some x -> state Y j k = Some y -> Q2R (w x y) = d x y ** p.

  Lemma pair_price_correct rho i j k :
    Q2R (pair_price w cp ((1 - rho) * cp) (rho * cp) (state X i k) (state Y j k))
    = pair_cost d c p (Q2R rho) (state X i k) (state Y j k).
  Proof.
    specialize (w_exact i j k). destruct (state X i k), (state Y j k); simpl;
      rewrite ?Q2R_min, ?power_min, ?Q2R_mult, ?Q2R_minus, ?cp_exact, ?w_exact by easy; lra.
  Qed.

  Lemma tgospa_power_correct gamma gp rho K weights switch_weights D :
    let time := rational_timeline K weights switch_weights in
    Q2R gp = gamma ** p -> is_tgospa (pair_cost d c p (Q2R rho)) p gamma time Integer D ->
    Q2R (tgospa_power w cp gp rho K weights switch_weights X Y) = D X Y ** p.
  Proof.
    intros time Hgp HD.
    rewrite (is_minimum_unique _ _ _ _ (proj2 (HD X Y))
               (integer_minimum (pair_cost d c p (Q2R rho)) p gamma time eq_refl X Y)).
    apply Q2R_least. intros l _. cbv zeta. rewrite Q2R_plus, Q2R_mult, !Q2R_total, Hgp.
    unfold integer_cost. f_equal; [|f_equal]; apply sum_ext; intros k _; rewrite Q2R_mult.
    - unfold step_price, step_cost, weighted_cost. cbv zeta.
      rewrite Q2R_plus, !Q2R_total, Rmult_plus_distr_l, <- !sum_scale.
      f_equal; apply sum_ext; intros; [|destruct taken; [lra|]]; now rewrite pair_price_correct.
    - rewrite Q2R_total. f_equal. apply sum_ext. intros. apply switch_count_correct.
  Qed.

  Lemma lp_primal_bound_sound gamma gp rho K weights switch_weights shares v :
    let time := rational_timeline K weights switch_weights in
    Q2R gp = gamma ** p ->
    lp_primal_bound w cp gp rho K weights switch_weights X Y shares = Some v ->
    exists W, is_feasible time X Y W /\
      (forall k i j, (i < length X)%nat -> (j < length Y)%nat -> W k i j = Q2R (shares k i j)) /\
      lp_cost (pair_cost d c p (Q2R rho)) p gamma time X Y W = Q2R v.
  Proof.
    intros time Hgp. unfold lp_primal_bound. cbv zeta. destruct forallb eqn:Hvalid; [|easy].
    intros Hv%(f_equal (fun o => match o with Some u => Q2R u | None => 0 end)). rewrite <- Hv.
    exists (fun k => complete (length X) (length Y) (fun i j => Q2R (shares k i j))).
    split; [|split; [intros; now rewrite complete_real|]].
    - intros k Hk%in_range. rewrite forallb_forall in Hvalid. auto using none_negative_soft.
    - rewrite Q2R_plus, Q2R_mult, Q2R_divide, !Q2R_total, Hgp. replace (Q2R 2) with 2 by lra.
      unfold lp_cost. f_equal; [|f_equal]; apply sum_ext; intros k _.
      + rewrite Q2R_table. do 2 (apply sum_ext; intros).
        now rewrite !Q2R_mult, pair_price_correct, with_dummies_correct.
      + rewrite Q2R_mult, Q2R_table. f_equal. do 2 (apply sum_ext; intros).
        now rewrite Q2R_abs, Q2R_minus, !with_dummies_correct.
  Qed.

  Lemma trajectory_power_correct window x y : In x X -> In y Y ->
    Q2R (trajectory_power w cp window x y) = trajectory_distance d c p window x y ** p.
  Proof.
    intros (i & _ & <-)%(In_nth _ _ dummy) (j & _ & <-)%(In_nth _ _ dummy).
    unfold trajectory_power, trajectory_distance. cbv zeta.
    rewrite Q2R_divide, Q2R_count, Q2R_total, power_root; [|easy|].
    - f_equal. apply sum_ext. intros k _. specialize (w_exact i j k). unfold state in w_exact.
      destruct (nth i X dummy k), (nth j Y dummy k); simpl;
        rewrite ?Q2R_min, ?power_min, ?cp_exact, ?w_exact by easy; lra.
    - apply Rmult_le_pos; [apply sum_nonneg; intros; now apply state_cost_range|].
      set (count := length _). destruct (pos_INR count) as [H| <-];
        [left; now apply Rinv_0_lt_compat|rewrite Rinv_0; lra].
  Qed.

  Lemma ospa2_power_correct window : (forall x y, d x y = d y x) -> 0 < c ->
    Q2R (ospa2_power w cp window X Y) = ospa2 d c p window X Y ** p.
  Proof.
    intros Hsymmetric Hc. apply ospa_power_correct; auto using distance_symmetric.
    intros i j Hi Hj. unfold between. rewrite !(nth_error_nth' _ dummy) by easy.
    apply trajectory_power_correct; eapply incl_filter, nth_In; eassumption.
  Qed.
End Rational.
