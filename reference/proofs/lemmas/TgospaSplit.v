(** The cost of T-GOSPA by close pairs: its four parts, and how rho moves it. *)

From Coq Require Import Lra Lia.
From Gospa Require Import Definitions Lists Power Forms Sums Soft TgospaForms.

Lemma is_minimum_shift {A} (P : A -> Prop) f g v shift :
  (forall a, P a -> g a = f a + shift) -> is_minimum P f v -> is_minimum P g (v + shift).
Proof.
  intros H [(a & Ha & <-) Hle]. split; [eauto|]. intros b Hb. generalize (H b Hb) (Hle b Hb). lra.
Qed.

Lemma count_states {T} (X : list (trajectory T)) k :
  \sum_(i < length X) bit (present (state X i k)) = size (states_at k X).
Proof.
  unfold state. rewrite (sum_nth (fun x : trajectory T => bit (present (x k)))). unfold size.
  induction X as [|x X IH]; [easy|]. cbn [sum states_at flat_map].
  rewrite app_length, plus_INR, IH. now destruct (x k).
Qed.

Lemma gospa_rho {T} (d : T -> T -> R) c p rho X Y :
  (forall x y, d x y = d y x) -> 0 < c -> 0 < p ->
  is_minimum (is_assignment_set (length X) (length Y)) (skewed_cost d c p rho X Y)
             (gospa d c p 2 X Y ** p + (rho - 1 / 2) * c ** p * (size Y - size X)).
Proof.
  intros. eapply is_minimum_shift; [|now apply assignment_minimum].
  intros. unfold skewed_cost, assignment_cost. lra.
Qed.

Section Split.
  Context {T : Type} (d : T -> T -> R) (c p gamma : R) (time : timeline).
  Variables X Y : list (trajectory T).
  Notation cost rho := (pair_cost d c p rho).
  Notation separation := (separation d c X Y).

  Lemma saving_close rho k i j : saving (cost rho) time X Y k i j
    = weight time k * (if Rlt_dec (separation k i j) c then c ** p - separation k i j ** p else 0).
  Proof.
    unfold saving, weighted_cost, Definitions.separation. rewrite !state_dummy.
    destruct (state X i k), (state Y j k), Rlt_dec; simpl; try lra;
      [rewrite Rmin_left|rewrite Rmin_right]; lra.
  Qed.

  Lemma saving_means_close rho k i j :
    let D := weighted_cost (cost rho) time X Y k in
    D i j < D i (length Y) + D (length X) j -> close d c X Y k i j.
  Proof.
    generalize (saving_close rho k i j). unfold saving. destruct Rlt_dec; [easy|]. cbv zeta. lra.
  Qed.

  Lemma lp_cost_split rho W : is_feasible time X Y W ->
    let H k := sum_over_close d c X Y k (W k) in
    lp_cost (cost rho) p gamma time X Y W
    = \sum_(k < steps time) weight time k *
        (sum_over_close d c X Y k (fun i j => W k i j * separation k i j ** p)
         + (1 - rho) * c ** p * (size (states_at k X) - H k)
         + rho * c ** p * (size (states_at k Y) - H k))
      + gamma ** p / 2 * variation time X Y W.
  Proof.
    intros HW H. rewrite (lp_cost_reduced _ _ _ _ _ _ eq_refl W W) by easy.
    unfold reduced_cost. f_equal. apply sum_ext. intros k _.
    rewrite (sum_ext _ (fun i => weight time k * (1 - rho) * c ** p * bit (present (state X i k)))).
    2: { intros i _. unfold weighted_cost. rewrite state_dummy. destruct state; simpl; lra. }
    rewrite (sum_ext _ (fun j => weight time k * rho * c ** p * bit (present (state Y j k)))
                     (seq 0 (length Y))).
    2: { intros j _. unfold weighted_cost. rewrite state_dummy. destruct state; simpl; lra. }
    rewrite !sum_scale, !count_states.
    replace (\sum_(i < length X) \sum_(j < length Y) _) with (weight time k * c ** p * H k
      + - weight time k * sum_over_close d c X Y k (fun i j => W k i j * separation k i j ** p));
      [lra|].
    unfold H, sum_over_close. do 2 (rewrite <- sum_linear; apply sum_ext; intros).
    rewrite saving_close. destruct Rlt_dec; lra.
  Qed.

  Notation shift rho := ((rho - 1 / 2) * c ** p * (weighted_count time Y - weighted_count time X)).

  Lemma lp_cost_rho rho W : is_feasible time X Y W ->
    lp_cost (cost rho) p gamma time X Y W = lp_cost (cost (1 / 2)) p gamma time X Y W + shift rho.
  Proof.
    intros HW. rewrite !lp_cost_split by easy. unfold weighted_count.
    rewrite <- sum_minus, <- sum_scale, Rplus_assoc, (Rplus_comm (_ * variation _ _ _ _)).
    rewrite <- Rplus_assoc, <- sum_plus. f_equal. apply sum_ext. intros. lra.
  Qed.

  Lemma tgospa_rho f rho D D' :
    solves (cost (1 / 2)) p gamma time f D -> solves (cost rho) p gamma time f D' ->
    D' X Y ** p = D X Y ** p + shift rho.
  Proof.
    intros HD HD'. apply (is_minimum_unique _ _ _ _ (proj2 (HD' X Y))).
    eapply is_minimum_shift; [|apply HD]. intros W [HW _]. now apply lp_cost_rho.
  Qed.
End Split.
