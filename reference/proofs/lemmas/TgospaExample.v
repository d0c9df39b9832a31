(** A scene on which the two forms differ. The model computes it, and checks its certificate. *)

From Coq Require Import QArith Qreals Lra Lia.
From Gospa Require Import Definitions Model Lists Power OspaMetric.
From Gospa Require Import TgospaCertificate TrajectoryRational.
Local Open Scope R_scope.

Section Example.
  Let d x y := line (IZR x) (IZR y).
  Let X := map trajectory_of [[Some 0; Some 0]; [Some 3; Some 3]]%Z.
  Let Y := map trajectory_of [[Some 1; None]; [None; Some 1]; [Some (-3); Some (-4)]]%Z.
  Let ones (_ : nat) := 1%Q.
  Let time := rational_timeline 2 ones ones.
  Let rho := (1 # 2)%Q.
  Let cost := pair_cost d 5 1 (Q2R rho).

  Let w x y := inject_Z (Z.abs (x - y)).

  Let halves (rows : list (list Z)) i j : Q := nth j (nth i rows []) 0%Z # 2.
  Let shares k := halves (nth k [[[1; 0; 1]; [1; 1; 0]]; [[0; 1; 1]; [1; 1; 0]]]%Z []).
  Let truth_prices := halves [[2; 4]; [2; 3]]%Z.
  Let estimate_prices := halves [[2; 0; 5]; [0; 2; 5]]%Z.
  Let switch_prices (_ : nat) := halves [[-2; 2; -1]; [-2; 1; 0]]%Z.

  Let w_exact i j k x y : state X i k = Some x -> state Y j k = Some y -> Q2R (w x y) = d x y ** 1.
  Proof.
    intros _ _. unfold d, line. rewrite power_one, <- minus_IZR, <- abs_IZR by apply Rabs_pos.
    unfold Q2R. simpl. lra.
  Qed.

  Let c_exact : Q2R 5 = 5 ** 1.
  Proof. rewrite power_one; lra. Qed.

  Let gamma_exact : Q2R 2 = 2 ** 1.
  Proof. rewrite power_one; lra. Qed.

  Lemma example_lower W : is_feasible time X Y W -> Q2R (25 # 2) <= lp_cost cost 1 2 time X Y W.
  Proof.
    intros HW.
    set (D := fun k i j => pair_price w 5 ((1 - rho) * 5) (rho * 5) (state X i k) (state Y j k)).
    assert (HD : forall k i j, Q2R (D k i j) <= weighted_cost cost time X Y k i j).
    { intros. unfold D. rewrite (pair_price_correct d 5 1 w 5 X Y Rlt_0_1 c_exact w_exact).
      unfold weighted_cost, cost. cbn [weight time rational_timeline]. unfold ones.
      replace (Q2R 1) with 1; lra. }
    eapply Rle_trans; [|apply (lp_dual_bound_sound cost 1 2 time eq_refl X Y W HW
      (list_prod (seq 0 2) (seq 0 3)) D (fun k i => D k i 3%nat) (fun k => D k 2%nat) ones
      truth_prices estimate_prices switch_prices); auto].
    - now apply Qle_Rle, Qle_bool_imp_le; vm_compute.
    - intros. now apply in_prod; apply in_range.
    - intros. rewrite <- gamma_exact. cbn [switch_weight time rational_timeline]. unfold ones. lra.
  Qed.

  Lemma example_upper : exists W,
    is_feasible time X Y W /\ lp_cost cost 1 2 time X Y W = Q2R (25 # 2).
  Proof.
    edestruct (lp_primal_bound_sound d 5 1 w 5 X Y Rlt_0_1 c_exact w_exact
      2 2 rho 2 ones ones shares)
      as (W & HW & _ & Hcost); [easy|vm_compute; reflexivity|].
    exists W. split; [easy|]. etransitivity; [apply Hcost|]. now apply Qeq_eqR.
  Qed.

  Lemma forms_differ D_lp D_integer :
    is_tgospa (pair_cost d 5 1 (1 / 2)) 1 2 time LP D_lp ->
    is_tgospa (pair_cost d 5 1 (1 / 2)) 1 2 time Integer D_integer ->
    D_lp X Y = 25 / 2 /\ D_integer X Y = 13 /\ ospa2 d 5 1 [0; 1]%nat X Y = 23 / 6.
  Proof.
    replace (1 / 2) with (Q2R rho) by (unfold rho; lra). fold cost. intros Hlp Hinteger.
    repeat split.
    - destruct (Hlp X Y) as (Hpos & (W & HW%example_lower & Hcost) & Hle).
      destruct example_upper as (V & HV%Hle & Vcost). rewrite power_one in * by easy. lra.
    - rewrite <- (power_one (D_integer X Y)) by apply Hinteger.
      rewrite <- (tgospa_power_correct d 5 1 w 5 X Y Rlt_0_1 c_exact w_exact 2 2 rho 2 ones ones)
        by easy.
      rewrite (Qeq_eqR _ 13); [lra|now vm_compute].
    - rewrite <- (power_one (ospa2 _ _ _ _ _ _)) by apply ospa_nonneg.
      rewrite <- (ospa2_power_correct d 5 1 w 5 X Y Rlt_0_1 c_exact w_exact);
        [|intros; apply Rabs_minus_sym|lra].
      rewrite (Qeq_eqR _ (23 # 6)); [lra|now vm_compute].
  Qed.
End Example.
