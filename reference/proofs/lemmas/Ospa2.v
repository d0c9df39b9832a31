(** OSPA(2) is a metric, because its base distance is one on what trajectories do in the window. *)

From Coq Require Import Lra Lia.
From Gospa Require Import Definitions Lists Power Sums CutOff OspaMetric.

Section Ospa2.
  Context {T : Type} (d : T -> T -> R) (c p : R).
  Hypotheses (c_pos : 0 < c) (p_pos : 0 < p).
  Notation distance := (trajectory_distance d c p).
  Implicit Types (x y z : trajectory T) (window : list nat).

  Definition either (s s' : option T) : R := bit (present s || present s').
  Definition summed (f : option T -> option T -> R) window x y :=
    sum (fun k => f (x k) (y k)) window.

  Lemma distance_mean window x y : distance window x y
    = (summed (state_cost d c p) window x y / summed either window x y) ** (1 / p).
  Proof.
    unfold trajectory_distance. cbv zeta. rewrite length_filter, sum_filter. do 2 f_equal.
    apply sum_ext. intros k _. now destruct (x k), (y k).
  Qed.

  Lemma state_cost_range s s' : 0 <= state_cost d c p s s' <= c ** p * either s s'.
  Proof.
    pose proof (power_nonneg c p). destruct s as [x|], s' as [y|]; unfold either; simpl; try lra.
    generalize (power_nonneg (Rmin (d x y) c) p) (cut_off_le d c p x y p_pos). lra.
  Qed.

  Lemma summed_bounded window x y :
    bounded (c ** p) (summed (state_cost d c p) window x y) (summed either window x y).
  Proof.
    unfold bounded, summed. rewrite <- sum_scale.
    repeat split; [apply sum_nonneg; intros; apply bit_range|apply sum_nonneg|apply sum_le];
      intros; apply state_cost_range.
  Qed.

  Lemma mean_range window x y :
    0 <= summed (state_cost d c p) window x y / summed either window x y <= c ** p.
  Proof. apply mean_spec; [apply power_nonneg|apply summed_bounded]. Qed.

  Lemma distance_range window x y : 0 <= distance window x y <= c.
  Proof.
    rewrite distance_mean. split; [apply power_nonneg|]. apply root_le; [easy|lra|apply mean_range].
  Qed.

  Lemma distance_symmetric window x y :
    (forall s s', d s s' = d s' s) -> distance window x y = distance window y x.
  Proof.
    intros H. rewrite !distance_mean.
    do 2 f_equal; apply sum_ext; intros k _; destruct (x k), (y k); simpl; now rewrite 1?H.
  Qed.

  Hypotheses (d_metric : is_metric eq d) (p_ge_1 : 1 <= p).

  Lemma distance_zero window x y : distance window x y = 0 <-> map x window = map y window.
  Proof.
    rewrite distance_mean, power_eq_zero, (mean_zero (c ** p)), map_ext_in_iff;
      [|apply power_nonneg|apply summed_bounded|apply mean_range].
    unfold summed. rewrite sum_zero by (intros; apply state_cost_range).
    enough (H : forall s s', state_cost d c p s s' = 0 <-> s = s') by now setoid_rewrite H.
    pose proof (power_pos c p c_pos).
    intros [s|] [s'|]; simpl; [now apply cut_off_zero|..]; split; (easy || lra).
  Qed.

  (** The extra steps are those at which z alone is present. *)
  Lemma distance_triangle window x y z :
    distance window x y <= distance window x z + distance window z y.
  Proof.
    rewrite !distance_mean. apply minkowski; [easy|apply mean_range..|].
    intros s t Hsplits. destruct (splits_ge_1 _ _ _ Hsplits). pose proof (power_nonneg c p).
    apply (mean_splits (c ** p))
      with (extra := sum (fun k => bit (present (z k) && negb (present (x k) || present (y k))))
                         window);
      auto using summed_bounded; try lra; unfold summed.
    1: apply sum_nonneg; intros; apply bit_range.
    1, 2: rewrite <- sum_plus; apply sum_le; intros k _; unfold either;
      destruct (x k), (y k), (z k); simpl; lra.
    rewrite <- sum_linear, <- sum_scale, <- sum_plus. apply sum_le. intros k _.
    generalize (state_cost_range (x k) (y k)) (state_cost_range (x k) (z k))
      (state_cost_range (z k) (y k)).
    unfold either. destruct (x k), (y k), (z k); simpl; intros; try nra.
    rewrite Rmult_0_r, Rplus_0_r. now apply cut_off_splits.
  Qed.

  (** The same distance on lists of states, where only equal ones are at distance 0. *)
  Notation replay := (@trajectory_of T).
  Definition list_distance (u v : list (option T)) : R :=
    if length u =? length v then distance (seq 0 (length u)) (replay u) (replay v) else c.

  Lemma replay_all u : map (replay u) (seq 0 (length u)) = u.
  Proof. induction u; simpl; [easy|]. rewrite <- seq_shift, map_map. now f_equal. Qed.

  Lemma list_distance_metric : is_metric eq list_distance.
  Proof.
    unfold list_distance. split; intros u v.
    - destruct (_ =? _); [apply distance_range|lra].
    - destruct (Nat.eqb_spec (length u) (length v)) as [H|H]; [|split; [lra|congruence]].
      now rewrite distance_zero, replay_all, H, replay_all.
    - rewrite Nat.eqb_sym. destruct (Nat.eqb_spec (length v) (length u)) as [->|]; [|easy].
      apply distance_symmetric, d_metric.
    - intros w. generalize (distance_range (seq 0 (length u)) (replay u) (replay v))
        (distance_range (seq 0 (length u)) (replay u) (replay w))
        (distance_range (seq 0 (length w)) (replay w) (replay v)).
      destruct (Nat.eqb_spec (length u) (length v)), (Nat.eqb_spec (length u) (length w)) as [H|],
        (Nat.eqb_spec (length w) (length v)); try lra; try lia.
      intros. rewrite <- H. apply distance_triangle.
  Qed.

  Lemma list_distance_map window x y :
    list_distance (map x window) (map y window) = distance window x y.
  Proof.
    unfold list_distance. rewrite !map_length, Nat.eqb_refl, !distance_mean.
    enough (H : forall f, summed f (seq 0 (length window)) (replay (map x window))
                                 (replay (map y window)) = summed f window x y) by now rewrite !H.
    intros f. unfold summed. induction window; simpl; [easy|].
    rewrite <- seq_shift, sum_map. now f_equal.
  Qed.

  Lemma ospa2_metric window : is_metric (same_trajectories window) (ospa2 d c p window).
  Proof.
    pose proof (ospa_metric list_distance c p list_distance_metric c_pos p_ge_1) as H.
    split; intros; unfold ospa2;
      rewrite <- !(ospa_map _ list_distance (fun x => map x window) c p _ _
                            (list_distance_map window));
      apply H.
  Qed.
End Ospa2.
