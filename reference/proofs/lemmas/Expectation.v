(** Proposition 2. All that it needs of GOSPA is that it is a metric. *)

From Coq Require Import FunctionalExtensionality Lra Lia.
From Gospa Require Import Definitions Lists Power.

Lemma archimedes x : exists n, x < INR n.
Proof.
  exists (Z.to_nat (up x)). rewrite INR_IZR_INZ.
  apply Rlt_le_trans with (IZR (up x)); [apply archimed|apply IZR_le; lia].
Qed.

Section Expectation.
  Context {Outcome : Type} (integrable : (Outcome -> R) -> Prop) (E : (Outcome -> R) -> R).
  Hypothesis expectation : is_expectation integrable E.

  Lemma scaled k f : integrable f ->
    integrable (fun w => k * f w + 0 * f w) /\ E (fun w => k * f w + 0 * f w) = k * E f.
  Proof. intros Hf. destruct (linear _ _ expectation k 0 f f Hf Hf). split; [easy|lra]. Qed.

  Lemma E_nonneg f : integrable f -> (forall w, 0 <= f w) -> 0 <= E f.
  Proof.
    intros Hf Hpos. destruct (scaled 0 f Hf) as [Hzero Heq].
    rewrite <- (Rmult_0_l (E f)), <- Heq. apply expectation; auto.
    intros w. specialize (Hpos w). lra.
  Qed.

  (** If g vanishes wherever f does, the multiples of f rise past g. *)
  Lemma E_vanishes f g : monotone_convergence integrable E -> integrable f -> integrable g ->
    (forall w, 0 <= f w /\ 0 <= g w /\ (f w = 0 -> g w = 0)) -> E f = 0 -> E g = 0.
  Proof.
    intros Hconverges Hf Hg H Hzero. apply Rle_antisym; [|apply E_nonneg; [easy|apply H]].
    apply (Hconverges (fun n w => INR n * f w + 0 * f w)); auto.
    - intros n. now apply scaled.
    - intros n w. rewrite S_INR. destruct (H w). lra.
    - intros w. destruct (H w) as ([Hpos|Hw] & _ & Hgw).
      + destruct (archimedes (g w / f w)) as [n Hn]. exists n.
        replace (g w) with (g w / f w * f w) by (field; lra). nra.
      + exists O. simpl. rewrite Hgw; lra.
    - intros n. rewrite (proj2 (scaled (INR n) f Hf)), Hzero. lra.
  Qed.

  Context {A : Type} (same : A -> A -> Prop) (D : A -> A -> R) (p' : R).
  Hypotheses (D_metric : is_metric same D) (p'_ge_1 : 1 <= p').

  Lemma moment_nonneg X Y : integrable (moment D p' X Y) -> 0 <= E (moment D p' X Y).
  Proof. intros. apply E_nonneg; [easy|]. intros. apply power_nonneg. Qed.

  Lemma moment_zero (X Y : Outcome -> A) w : moment D p' X Y w = 0 <-> same (X w) (Y w).
  Proof. unfold moment. rewrite power_eq_zero; apply D_metric. Qed.

  Lemma root_mean_laws X Y Z :
    integrable (moment D p' X Y) -> integrable (moment D p' X Z) -> integrable (moment D p' Z Y) ->
    0 <= root_mean E D p' X Y /\ root_mean E D p' X Y = root_mean E D p' Y X /\
    root_mean E D p' X Y <= root_mean E D p' X Z + root_mean E D p' Z Y.
  Proof.
    intros Hxy Hxz Hzy. unfold root_mean. repeat split.
    - apply power_nonneg.
    - do 2 f_equal. extensionality w. unfold moment. now rewrite (symmetric _ _ D_metric).
    - apply minkowski; auto using moment_nonneg. intros s t Hsplits.
      destruct (linear _ _ expectation s t _ _ Hxz Hzy) as [Hsum <-]. apply expectation; auto.
      intros w. apply splits_triangle; auto; apply D_metric.
  Qed.

  Lemma root_mean_definite X Y differ : monotone_convergence integrable E ->
    integrable (moment D p' X Y) ->
    is_indicator (fun w => ~ same (X w) (Y w)) differ -> integrable differ ->
    root_mean E D p' X Y = 0 <-> E differ = 0.
  Proof.
    intros Hconverges Hmoment Hindicator Hdiffer. unfold root_mean.
    rewrite power_eq_zero by now apply moment_nonneg.
    split; apply E_vanishes; auto; intros w; specialize (Hindicator w); simpl in Hindicator;
      rewrite <- moment_zero in Hindicator;
      assert (0 <= moment D p' X Y w) by apply power_nonneg; lra.
  Qed.
End Expectation.

Section FiniteSupport.
  Context {Outcome : Type} (weight : Outcome -> R) (support : list Outcome).
  Hypothesis weight_nonneg : forall w, In w support -> 0 <= weight w.

  Lemma weighted_mean_le f g : (forall w, In w support -> f w <= g w) ->
    weighted_mean weight support f <= weighted_mean weight support g.
  Proof. intros H. apply sum_le. auto using Rmult_le_compat_l. Qed.

  Lemma finite_expectation :
    is_expectation (fun _ => True) (weighted_mean weight support) /\
    monotone_convergence (fun _ => True) (weighted_mean weight support).
  Proof.
    split; [split|].
    - intros a b f g _ _. split; [easy|]. unfold weighted_mean. rewrite <- sum_linear.
      apply sum_ext. intros. lra.
    - auto using weighted_mean_le.
    - intros f g bound _ _ Hrises Hpasses Hbound.
      assert (H : forall l, exists n, forall w, In w l -> g w <= f n w).
      { induction l as [|w l [n Hn]]; [now exists O|]. destruct (Hpasses w) as [k Hk].
        assert (Hlater : forall w i j, (i <= j)%nat -> f i w <= f j w).
        { intros v i j ?. apply (tech9 (fun n => f n v)); [intros ?|]; auto. }
        exists (n + k)%nat.
        intros v [<-|Hv%Hn]; (eapply Rle_trans; [eassumption|apply Hlater; lia]). }
      destruct (H support) as [n Hn%weighted_mean_le]. specialize (Hbound n). lra.
  Qed.

  Lemma finite_metric {A} (same : A -> A -> Prop) D p' : is_metric same D -> 1 <= p' ->
    is_metric (fun X Y => forall w, In w support -> 0 < weight w -> same (X w) (Y w))
              (root_mean (weighted_mean weight support) D p').
  Proof.
    intros HD Hp'. destruct finite_expectation as [HE _].
    pose proof (fun X Y Z => root_mean_laws _ _ HE same D p' HD Hp' X Y Z I I I) as Hlaws.
    split; intros X Y; try apply (Hlaws X Y X); [|apply Hlaws].
    unfold root_mean. rewrite power_eq_zero by now apply (moment_nonneg _ _ HE).
    unfold weighted_mean.
    rewrite sum_zero by (intros; apply Rmult_le_pos; [auto|apply power_nonneg]).
    setoid_rewrite <- (moment_zero same D p' HD).
    split; intros H w Hw; specialize (H w Hw); [nra|].
    destruct (weight_nonneg w Hw) as [Hpos| <-]; [rewrite (H Hpos)|]; lra.
  Qed.
End FiniteSupport.

Lemma sample_metric {Outcome A} (samples : list Outcome) (same : A -> A -> Prop) D p' :
  is_metric same D -> 1 <= p' ->
  is_metric (fun X Y => forall w, In w samples -> same (X w) (Y w))
            (root_mean (sample_mean samples) D p').
Proof.
  intros HD Hp'. assert (Hweight : forall w, In w samples -> 0 < / INR (length samples)).
  { intros w Hw. apply Rinv_0_lt_compat, lt_0_INR. destruct samples; simpl; [easy|lia]. }
  destruct (finite_metric (fun _ => / INR (length samples)) samples
              (fun w Hw => Rlt_le _ _ (Hweight w Hw)) same D p' HD Hp') as [? Hdefinite ? ?].
  split; auto. intros X Y. unfold sample_mean. rewrite Hdefinite. split; eauto.
Qed.
