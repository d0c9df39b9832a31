(** Over a single step, the integer form of T-GOSPA is GOSPA at alpha = 2. *)

From Coq Require Import Lra Lia.
From Gospa Require Import Definitions Lists Power Matchings Forms Metric.
From Gospa Require Import Sums Soft Binary TgospaForms TgospaMetric.

Lemma metric_respects {A} same (D : A -> A -> R) X X' Y Y' :
  is_metric same D -> same X X' -> same Y Y' -> D X Y = D X' Y'.
Proof.
  intros [_ Hzero Hsymmetric Htriangle] HX%Hzero HY%Hzero.
  generalize (Htriangle X Y X') (Htriangle X' Y Y') (Htriangle X' Y' X) (Htriangle X Y' Y).
  rewrite (Hsymmetric X' X), (Hsymmetric Y' Y). lra.
Qed.

Section SingleStep.
  Context {T : Type} (d : T -> T -> R) (c p gamma : R) (time : timeline).
  Hypotheses (d_metric : is_metric eq d) (c_pos : 0 < c) (p_ge_1 : 1 <= p) (gamma_pos : 0 < gamma).
  Hypotheses (one_step : steps time = 1%nat) (unit_weight : weight time 0 = 1).
  Notation cost := (pair_cost d c p (1 / 2)).

  Definition still (points : list T) : list (trajectory T) := map (fun s _ => Some s) points.

  Lemma same_as_still X : same_trajectories [O] X (still (states_at 0 X)).
  Proof.
    unfold same_trajectories. induction X as [|x X IH]; [easy|]. simpl.
    destruct (x O) eqn:H; simpl; rewrite ?H; auto.
  Qed.

  Lemma state_still P : forall i k, state (still P) i k = nth_error P i.
  Proof. unfold state. induction P; intros [|i] k; simpl; auto. Qed.

  Lemma still_cost P Q a : is_assignment_sequence time (still P) (still Q) a ->
    integer_cost cost p gamma time (still P) (still Q) a
    = cut_cost d c p P Q (a O) + c ** p / 2 * (size P + size Q - 2 * INR (length (a O))).
  Proof.
    intros Ha. rewrite <- lp_cost_binary by easy.
    erewrite lp_cost_reduced; [|easy|now apply (admissible_binary time _ _ LP)|reflexivity].
    unfold reduced_cost, variation. rewrite one_step. cbn [Nat.sub seq sum].
    specialize (Ha O ltac:(lia)). rewrite (sum_binary Ha).
    unfold saving, weighted_cost.
    assert (Hlength : forall P, length (still P) = length P) by (intros; apply map_length).
    assert (Hdummy : forall P, state (still P) (length P) 0 = None)
      by (intros; rewrite <- Hlength; apply state_dummy).
    rewrite unit_weight, !Hlength, !Hdummy. rewrite !Hlength in Ha.
    rewrite (range_ext _ (fun _ => c ** p / 2) (length P)),
      (range_ext _ (fun _ => c ** p / 2) (length Q)).
    2, 3: intros i [s H]%nth_error_range; rewrite state_still, H; simpl; lra.
    rewrite (sum_ext _ (fun e => c ** p - cut d c P Q e ** p) (a O)).
    - rewrite sum_minus, !sum_const, !seq_length. unfold cut_cost, size. lra.
    - intros [i j] [[x Hx]%nth_error_range [y Hy]%nth_error_range]%Ha.
      unfold cut, between. cbn [fst snd]. rewrite !state_still, Hx, Hy. simpl. lra.
  Qed.

  Lemma still_minimum P Q :
    is_minimum (is_assignment_sequence time (still P) (still Q))
               (integer_cost cost p gamma time (still P) (still Q)) (gospa d c p 2 P Q ** p).
  Proof.
    pose proof (symmetric _ _ d_metric) as Hsymmetric.
    rewrite gospa_to_the_p by (easy || lra). unfold unrooted. rewrite gap_min. split.
    - destruct (best_spec d c p Hsymmetric P Q) as [(g & [Hg Hlength] & <-) _].
      assert (Ha : is_assignment_sequence time (still P) (still Q) (fun _ => g)).
      { intros k _. unfold still. rewrite !map_length. now apply matching_iff. }
      eexists. split; [exact Ha|]. now rewrite still_cost, Hlength.
    - intros a Ha. rewrite still_cost by easy. specialize (Ha O ltac:(lia)).
      unfold still in Ha. rewrite !map_length in Ha.
      apply matching_iff, (best_le d c p) in Ha; (easy || lra).
  Qed.

  Lemma single_step D X Y : is_tgospa cost p gamma time Integer D ->
    D X Y = gospa d c p 2 (states_at 0 X) (states_at 0 Y).
  Proof.
    intros HD. assert (Hmetric : is_metric (same_trajectories (seq 0 (steps time))) D).
    { apply (tgospa_metric d c p gamma time) with (f := Integer); auto using as_program.
      split; intros k Hk; [replace k with O by lia; lra|lia]. }
    rewrite one_step in Hmetric.
    rewrite (metric_respects _ D _ _ _ _ Hmetric (same_as_still X) (same_as_still Y)).
    destruct (HD (still (states_at 0 X)) (still (states_at 0 Y))) as [Hpos Hmin].
    rewrite <- (root_power (D _ _) p), (is_minimum_unique _ _ _ _ Hmin (still_minimum _ _)) by lra.
    apply root_power; [lra|]. rewrite gospa_unrooted. apply power_nonneg.
  Qed.
End SingleStep.
