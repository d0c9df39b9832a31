(** Both forms of T-GOSPA are metrics, and quasi-metrics at any other rho. *)

From Coq Require Import Lra Lia.
From Gospa Require Import Definitions Lists Power Sums Soft Binary.
From Gospa Require Import PairCost TgospaForms TgospaIdentity.

Section AnyCost.
  Context {T : Type} (cost : option T -> option T -> R) (p gamma : R) (time : timeline).
  Notation lp_cost := (lp_cost cost p gamma time).

  Lemma flipped f X Y W : (forall x y, cost x y = cost y x) -> admissible time X Y f W ->
    exists V, admissible time Y X f V /\ lp_cost Y X V = lp_cost X Y W.
  Proof.
    intros Hsymmetric [HW Hwhole]. exists (fun k => flip (W k)). split.
    - split; [intros k Hk; now apply soft_flip, HW|]. intros Hf k j i ? ? ?. now apply Hwhole.
    - rewrite !lp_cost_parts. f_equal; [|f_equal]; apply sum_ext; intros k _.
      + rewrite <- (inner_flip _ _ _ (W k)). apply inner_ext. intros.
        unfold flip, weighted_cost. now rewrite Hsymmetric.
      + f_equal. apply sum_swap.
  Qed.

  Section Composed.
    Variables (X Y Z : list (trajectory T)) (U V : nat -> matrix).
    Definition composed k := compose (length X) (length Z) (length Y) (U k) (V k).

    Lemma composed_admissible f :
      admissible time X Z f U -> admissible time Z Y f V -> admissible time X Y f composed.
    Proof.
      intros [HU Uwhole] [HV Vwhole]. split; [intros k Hk; apply soft_compose; auto|].
      intros Hf k i j Hk Hi Hj. unfold composed. rewrite compose_real by easy.
      apply whole_products. intros h Hh%in_range. split; [now apply Uwhole|now apply Vwhole].
    Qed.

    Lemma composed_cost s t : positive_weights time -> cost None None = 0 -> 1 <= s -> 1 <= t ->
      (forall x y z, cost x y <= s * cost x z + t * cost z y) ->
      is_feasible time X Z U -> is_feasible time Z Y V ->
      lp_cost X Y composed <= s * lp_cost X Z U + t * lp_cost Z Y V.
    Proof.
      intros Htime Habsent Hs Ht Hcost HU HV. rewrite !lp_cost_parts.
      assert (Hpairing : pairing cost time X Y composed
                         <= s * pairing cost time X Z U + t * pairing cost time Z Y V).
      { unfold pairing. rewrite <- sum_linear. apply range_le. intros k Hk. rewrite <- !inner_scale.
        apply inner_triangle; auto; try (rewrite corner by easy; lra).
        intros i h j. unfold weighted_cost. pose proof (proj1 Htime k Hk).
        specialize (Hcost (state X i k) (state Y j k) (state Z h k)). nra. }
      assert (Hvariation : variation time X Y composed
                           <= variation time X Z U + variation time Z Y V).
      { unfold variation. rewrite <- sum_plus. apply range_le. intros k Hk.
        rewrite <- Rmult_plus_distr_l. apply Rmult_le_compat_l; [left; now apply Htime|].
        apply change_triangle; [apply HU|apply HV]; lia. }
      pose proof (variation_nonneg time X Z U Htime).
      pose proof (variation_nonneg time Z Y V Htime).
      assert (variation time X Y composed <= s * variation time X Z U + t * variation time Z Y V)
        by nra.
      pose proof (power_nonneg gamma p). nra.
    Qed.
  End Composed.
End AnyCost.

Section Metric.
  Context {T : Type} (d : T -> T -> R) (c p gamma : R) (time : timeline).
  Hypotheses (d_metric : is_metric eq d) (c_pos : 0 < c) (p_ge_1 : 1 <= p).
  Hypotheses (gamma_pos : 0 < gamma) (weights_pos : positive_weights time).
  Notation same := (same_trajectories (seq 0 (steps time))).

  Section AnyRho.
    Variables (rho : R) (f : form) (D : list (trajectory T) -> list (trajectory T) -> R).
    Hypotheses (rho_range : 0 < rho < 1) (D_spec : solves (pair_cost d c p rho) p gamma time f D).

    Lemma tgospa_definite X Y : D X Y = 0 <-> same X Y.
    Proof.
      destruct (D_spec X Y) as (Hpos & (W & [HW _] & Hcost) & Hle).
      rewrite <- (power_eq_zero _ p Hpos). split.
      - rewrite <- Hcost. apply free_means_same; auto using pair_cost_zero, pair_cost_nonneg.
      - intros Hsame. destruct (same_costs_nothing (pair_cost d c p rho) p gamma time) with X Y f
          as (V & HV%Hle & Hzero); auto using pair_cost_zero.
        pose proof (power_nonneg (D X Y) p). lra.
    Qed.

    Lemma tgospa_triangle X Y Z : D X Y <= D X Z + D Z Y.
    Proof.
      destruct (D_spec X Y) as (? & _ & Hle).
      destruct (D_spec X Z) as (? & (U & HU & Ucost) & _).
      destruct (D_spec Z Y) as (? & (V & HV & Vcost) & _).
      rewrite <- (root_power (D X Y) p), <- (root_power (D X Z) p), <- (root_power (D Z Y) p)
        by lra.
      apply minkowski; auto using power_nonneg. intros s t Hsplits.
      destruct (splits_ge_1 _ _ _ Hsplits). rewrite <- Ucost, <- Vcost.
      eapply Rle_trans; [eapply Hle, composed_admissible; eassumption|].
      apply composed_cost; auto using pair_cost_splits; [apply HU|apply HV].
    Qed.

    Lemma tgospa_quasi_metric :
      (forall X Y, D X Y = 0 <-> same X Y) /\ forall X Y Z, D X Y <= D X Z + D Z Y.
    Proof. exact (conj tgospa_definite tgospa_triangle). Qed.
  End AnyRho.

  Lemma tgospa_metric f D :
    solves (pair_cost d c p (1 / 2)) p gamma time f D -> is_metric same D.
  Proof.
    intros HD. assert (Hrho : 0 < 1 / 2 < 1) by lra.
    split; [apply HD|now apply (tgospa_definite (1 / 2) f)| |now apply (tgospa_triangle (1 / 2) f)].
    assert (H : forall X Y, D X Y <= D Y X); [|auto using Rle_antisym].
    intros X Y. destruct (HD X Y) as (? & _ & Hle), (HD Y X) as (? & (W & HW & Hcost) & _).
    rewrite <- (root_power (D X Y) p) by lra. apply root_le; [lra|easy|]. rewrite <- Hcost.
    apply (flipped (pair_cost d c p (1 / 2)) p gamma) in HW as (V & HV & <-);
      auto using pair_cost_symmetric.
  Qed.
End Metric.
