(** GOSPA is a metric for alpha <= 2^p, and not above. *)

From Coq Require Import Lra Lia.
From Gospa Require Import Definitions Lists Power CutOff Matchings Forms.

Lemma nth_error_range {T} (X : list T) i : (i < length X)%nat -> exists x, nth_error X i = Some x.
Proof. intros H%nth_error_Some. destruct (nth_error X i); [eauto|easy]. Qed.

(** Two multisets are equal exactly when a matching of all their points pairs equal ones. *)
Lemma same_multiset {T} (X Y : list T) :
  Permutation X Y <->
  length X = length Y /\
  exists g, full X Y g /\ forall e, In e g -> nth_error X (fst e) = nth_error Y (snd e).
Proof.
  unfold full. split.
  - intros H. pose proof (Permutation_length H) as Hlength. split; [easy|].
    apply (Permutation_map Some) in H. rewrite <- (map_nth_error_seq Y) in H.
    apply Permutation_map_inv in H as (pi & Hpoints & Hpi%Permutation_sym).
    exists (graph (length X) pi). split; [split; [apply graph_matching; [lia|easy]|]|].
    + unfold graph. rewrite map_length, seq_length. lia.
    + apply Permutation_length in Hpi. rewrite seq_length in Hpi.
      pose proof (map_nth_seq pi []) as Hnth. rewrite app_nil_r, Hpi, <- Hlength in Hnth.
      rewrite <- map_nth_error_seq, <- Hnth, map_map in Hpoints.
      intros ? (i & <- & Hi)%in_map_iff. exact (ext_in_map Hpoints i Hi).
  - intros (Hlength & g & [[Hrows Hcolumns] Hfull] & Hpoints%map_ext_in).
    assert (Hall : forall Z side, length g = length Z -> indices (length Z) (map side g) ->
                   Permutation (map (fun e => nth_error Z (side e)) g) (map (@Some T) Z)).
    { intros Z side ? ?. rewrite <- map_nth_error_seq, <- map_map.
      apply Permutation_map, is_permutation_iff. now rewrite map_length. }
    apply Hall in Hrows, Hcolumns; try lia. rewrite Hpoints, Hcolumns in Hrows.
    apply (Permutation_flat_map (fun o => match o with Some x => [x] | None => [] end)) in Hrows.
    assert (Hback : forall Z : list T,
      flat_map (fun o => match o with Some x => [x] | None => [] end) (map Some Z) = Z)
      by (induction Z; simpl; congruence).
    now rewrite !Hback in Hrows.
Qed.

(** With n, l and m points and t chains, each forced pair is paid for by one unassigned point on
    each side, and what is left on the two sides covers the difference in size. *)
Lemma counting {T} (X Z Y : list T) t :
  let n := length X in let l := length Z in let m := length Y in
  (Nat.min n l + Nat.min l m <= l + t)%nat ->
  let forced := INR (Nat.min n m) - INR t in
  forced <= gap X Z /\ forced <= gap Z Y /\ gap X Y + 2 * forced <= gap X Z + gap Z Y.
Proof.
  intros n l m H. cbv zeta. rewrite !gap_min. unfold size. fold n l m.
  rewrite !INR_IZR_INZ. repeat (rewrite <- plus_IZR || rewrite <- minus_IZR || rewrite <- mult_IZR).
  repeat split; apply IZR_le; lia.
Qed.

Section Metric.
  Context {T : Type} (d : T -> T -> R) (c p : R).
  Hypotheses (d_metric : is_metric eq d) (c_pos : 0 < c) (p_ge_1 : 1 <= p).

  Let d_symmetric : forall x y, d x y = d y x.
  Proof. apply d_metric. Qed.

  Let p_pos : 0 < p.
  Proof. lra. Qed.

  Lemma cut_splits s t X Y Z i j k :
    splits p s t -> (i < length X)%nat -> (j < length Y)%nat -> (k < length Z)%nat ->
    cut d c X Y (i, j) ** p <= s * cut d c X Z (i, k) ** p + t * cut d c Z Y (k, j) ** p.
  Proof.
    unfold cut, between. simpl.
    intros H [x ->]%nth_error_range [y ->]%nth_error_range [z ->]%nth_error_range.
    now apply cut_off_splits.
  Qed.

  Lemma cut_zero X Y i j : (i < length X)%nat -> (j < length Y)%nat ->
    cut d c X Y (i, j) ** p = 0 <-> nth_error X i = nth_error Y j.
  Proof.
    unfold cut, between. simpl.
    intros [x ->]%nth_error_range [y ->]%nth_error_range. now apply cut_off_zero.
  Qed.

  Lemma gospa_symmetric alpha X Y : gospa d c p alpha X Y = gospa d c p alpha Y X.
  Proof.
    rewrite !gospa_unrooted. unfold unrooted, gap. rewrite Rabs_minus_sym. do 2 f_equal.
    apply (is_minimum_unique (full X Y) (cut_cost d c p X Y));
      auto using best_spec, minimum_transpose.
  Qed.

  Lemma gospa_definite alpha X Y : 0 < alpha -> gospa d c p alpha X Y = 0 <-> Permutation X Y.
  Proof.
    intros Halpha.
    rewrite gospa_unrooted, power_eq_zero, same_multiset by now apply unrooted_nonneg.
    assert (Hzero : forall g, full X Y g -> cut_cost d c p X Y g = 0 <->
                    forall e, In e g -> nth_error X (fst e) = nth_error Y (snd e)).
    { intros g [Hg _]. unfold cut_cost. rewrite sum_zero by auto using power_nonneg.
      split; intros H [i j] He; destruct (matching_range _ _ _ _ _ Hg He);
        apply (cut_zero X Y i j); auto; apply (H _ He). }
    pose proof (best_nonneg d c p d_symmetric X Y). pose proof (gap_nonneg X Y).
    pose proof (unassigned_pos c p c_pos alpha Halpha).
    destruct (best_spec d c p d_symmetric X Y) as [(g & Hg & Hbest) Hle]. unfold unrooted. split.
    - intros Hsum. assert (Hgap : gap X Y = 0) by nra. split.
      + apply INR_eq. unfold gap, size in Hgap. split_Rabs; lra.
      + exists g. split; [easy|]. apply Hzero; [easy|nra].
    - intros (Hlength & h & Hh & Hcost%(Hzero h Hh)). apply Hle in Hh.
      unfold gap, size. rewrite Hlength, Rminus_diag_eq, Rabs_R0 by easy. lra.
  Qed.

  (** Compose the best matchings of X with Z and of Z with Y, and force together what is left. *)
  Lemma unrooted_splits alpha X Y Z s t : 0 < alpha <= 2 ** p -> splits p s t ->
    unrooted d c p alpha X Y <= s * unrooted d c p alpha X Z + t * unrooted d c p alpha Z Y.
  Proof.
    intros [Halpha Hsharp] Hsplits. destruct (splits_ge_1 _ _ _ Hsplits) as [Hs Ht].
    unfold unrooted.
    destruct (best_spec d c p d_symmetric X Z) as [(g & [Hg Lg] & <-) _].
    destruct (best_spec d c p d_symmetric Z Y) as [(h & [Hh Lh] & <-) _].
    destruct (matching_compose _ _ _ _ _ Hg Hh)
      as (chains & g' & h' & Pg & Ph & Hmeet & Hends & Hcount).
    assert (Hchains : cut_cost d c p X Y (map ends chains)
                      <= s * cut_cost d c p X Z g + t * cut_cost d c p Z Y h).
    { pose proof (cut_cost_nonneg d c p X Z g'). pose proof (cut_cost_nonneg d c p Z Y h').
      unfold cut_cost in *.
      rewrite (sum_permutation _ _ _ Pg), (sum_permutation _ _ _ Ph), !sum_app, !sum_map.
      apply Rle_trans with (sum (fun chain => s * cut d c X Z (fst chain) ** p
                                            + t * cut d c Z Y (snd chain) ** p) chains);
        [|rewrite sum_linear; nra].
      apply sum_le. intros [[i k] [k' j]] Hin. injection (f_equal S (Hmeet _ _ Hin)) as <-.
      destruct (matching_range _ _ _ i k Hg), (matching_range _ _ _ k j Hh);
        try (rewrite ?Pg, ?Ph; apply in_or_app; left; apply in_map_iff; now exists (i, k, (k, j))).
      now apply cut_splits. }
    pose proof (best_le d c p d_symmetric p_pos X Y _ Hends) as Hbest.
    pose proof (le_INR _ _ (matching_length _ _ _ Hends)) as Hforced. rewrite map_length in *.
    rewrite Lg, Lh in Hcount. apply counting in Hcount as (Hleft & Hright & Hgap).
    set (forced := INR (Nat.min _ _) - INR (length chains)) in *.
    pose proof (unassigned_pos c p c_pos alpha Halpha) as HK. set (K := c ** p / alpha) in *.
    (* The only use of alpha <= 2^p: two unassigned points pay for a forced pair. *)
    assert (Hpair : c ** p * forced <= K * ((s + t) * forced)).
    { generalize (Hsplits 1 1). rewrite one_power. replace (1 + 1) with 2 by lra. intros H.
      replace (c ** p) with (K * alpha) by (unfold K; field; lra). rewrite Rmult_assoc.
      apply Rmult_le_compat_l, Rmult_le_compat_r; unfold forced; lra. }
    assert (Hpoints : (s + t) * forced + gap X Y <= s * gap X Z + t * gap Z Y) by nra.
    apply (Rmult_le_compat_l K) in Hpoints; lra.
  Qed.

  Lemma gospa_metric alpha : 0 < alpha <= 2 ** p -> is_metric (@Permutation T) (gospa d c p alpha).
  Proof.
    intros Halpha. split.
    - intros. rewrite gospa_unrooted. apply power_nonneg.
    - intros. now apply gospa_definite.
    - apply gospa_symmetric.
    - intros X Y Z. rewrite !gospa_unrooted.
      apply minkowski; auto using unrooted_splits; now apply unrooted_nonneg.
  Qed.

  Lemma gospa_metric_paper alpha : 0 < alpha <= 2 -> is_metric (@Permutation T) (gospa d c p alpha).
  Proof. intros. pose proof (two_le_power p p_ge_1). apply gospa_metric. lra. Qed.

  Lemma triangle_fails alpha x y : 2 ** p < alpha -> c <= d x y ->
    gospa d c p alpha [x] [y] > gospa d c p alpha [x] [] + gospa d c p alpha [] [y].
  Proof.
    intros Halpha Hfar. pose proof (two_le_power p p_ge_1).
    pose proof (unassigned_pos c p c_pos alpha) as HK.
    unfold gospa, gospa_ordered, permutation_cost, between, size. simpl.
    rewrite Rmin_right by easy. set (K := c ** p / alpha) in *.
    replace (c ** p + 0 + K * (1 - 1)) with (c ** p) by lra.
    replace (0 + K * (1 - 0)) with K by lra. rewrite root_power by lra.
    apply Rnot_le_gt. intros Hle.
    assert (Hc : c <= 2 * K ** (1 / p)) by lra. apply (power_le _ _ p) in Hc; [|lra].
    rewrite power_mult, power_root in Hc by (apply power_nonneg || lra).
    replace (c ** p) with (alpha * K) in Hc by (unfold K; field; lra). nra.
  Qed.
End Metric.
