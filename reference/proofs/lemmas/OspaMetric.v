(** OSPA is a metric. *)

From Coq Require Import Lra Lia.
From Gospa Require Import Definitions Lists Power Matchings Forms Metric.

(** [total] is the sum of [count] terms, each between 0 and [most]. *)
Definition bounded (most total count : R) : Prop := 0 <= count /\ 0 <= total <= most * count.

Lemma mean_spec most total count : 0 <= most -> bounded most total count ->
  total = total / count * count /\ 0 <= total / count <= most.
Proof.
  intros Hmost [[Hcount| <-] H]; [|replace total with 0; lra].
  assert (total = total / count * count) by (field; lra). split; [easy|]. split; nra.
Qed.

(** Means over different numbers of terms: padding with [extra] terms of the greatest size can
    only raise the mean on the left, and a common divisor can only lower those on the right. *)
Lemma mean_splits most s t N A N1 A1 N2 A2 extra : 0 <= most -> 0 <= s -> 0 <= t -> 0 <= extra ->
  bounded most N A -> bounded most N1 A1 -> bounded most N2 A2 ->
  A1 <= A + extra -> A2 <= A + extra -> N + most * extra <= s * N1 + t * N2 ->
  N / A <= s * (N1 / A1) + t * (N2 / A2).
Proof.
  intros Hmost Hs Ht Hextra B B1 B2 H1 H2 H.
  destruct (mean_spec _ _ _ Hmost B) as [E ?], (mean_spec _ _ _ Hmost B1) as [E1 ?],
    (mean_spec _ _ _ Hmost B2) as [E2 ?].
  destruct B as [[HA| <-] ?]; [|replace N with 0; nra].
  revert E E1 E2. set (q := N / A) in *. set (q1 := N1 / A1) in *. set (q2 := N2 / A2) in *. intros.
  assert (N1 <= q1 * (A + extra)) by nra. assert (N2 <= q2 * (A + extra)) by nra.
  assert (q * (A + extra) <= N + most * extra) by nra.
  apply (Rmult_le_reg_r (A + extra)); [lra|nra].
Qed.

Lemma mean_zero most total count : 0 <= most -> bounded most total count ->
  total / count = 0 <-> total = 0.
Proof. intros Hmost [H _]%mean_spec; [|easy]. split; [intros E; rewrite E in H|intros ->]; lra. Qed.

Lemma ospa_nonneg {T} (d : T -> T -> R) c p X Y : 0 <= ospa d c p X Y.
Proof. unfold ospa, ospa_ordered. destruct (_ <=? _), (_ =? _); (lra || apply power_nonneg). Qed.

Section Ospa.
  Context {T : Type} (d : T -> T -> R) (c p : R).
  Hypotheses (d_metric : is_metric eq d) (c_pos : 0 < c) (p_ge_1 : 1 <= p).
  Notation larger X Y := (INR (Nat.max (length X) (length Y))).

  Let d_symmetric : forall x y, d x y = d y x.
  Proof. apply d_metric. Qed.

  Let p_pos : 0 < p.
  Proof. lra. Qed.

  Lemma ospa_mean X Y : ospa d c p X Y = (unrooted d c p 1 X Y / larger X Y) ** (1 / p).
  Proof.
    rewrite <- gospa_to_the_p, <- ospa_to_the_p, root_power; auto using ospa_nonneg, Rlt_0_1.
  Qed.

  Lemma gap_max (X Y : list T) : gap X Y = 2 * larger X Y - size X - size Y.
  Proof.
    destruct (Nat.le_ge_cases (length X) (length Y)) as [H|H]; pose proof (gap_ordered _ _ H);
      [rewrite Nat.max_r|rewrite Nat.max_l]; auto; unfold size in *; lra.
  Qed.

  Lemma unrooted_bounded X Y : bounded (c ** p) (unrooted d c p 1 X Y) (larger X Y).
  Proof.
    split; [apply pos_INR|]. split; [apply unrooted_nonneg; auto; lra|].
    destruct (best_spec d c p d_symmetric X Y) as [(g & [_ Hlength] & Hbest) _].
    pose proof (cut_cost_le d c p p_pos X Y g) as H. rewrite Hlength, Hbest in H.
    unfold unrooted. generalize (gap_min X Y) (gap_max X Y). nra.
  Qed.

  Lemma ospa_triangle X Y Z : ospa d c p X Y <= ospa d c p X Z + ospa d c p Z Y.
  Proof.
    pose proof (power_nonneg c p) as Hc. rewrite !ospa_mean.
    apply minkowski; [easy|now apply (mean_spec (c ** p)), unrooted_bounded..|].
    intros s t Hsplits. destruct (splits_ge_1 _ _ _ Hsplits).
    set (all := Nat.max (Nat.max (length X) (length Y)) (length Z)).
    assert (larger X Y <= INR all /\ larger X Z <= INR all /\ larger Z Y <= INR all) as (? & ? & ?)
      by (repeat split; apply le_INR; lia).
    assert (Hall : INR all + size Z <= larger X Z + larger Z Y)
      by (unfold size; rewrite <- !plus_INR; apply le_INR; lia).
    apply (mean_splits (c ** p)) with (extra := INR all - larger X Y);
      auto using unrooted_bounded; try lra.
    assert (Hgaps : gap X Y + 2 * (INR all - larger X Y) <= s * gap X Z + t * gap Z Y).
    { generalize (gap_max X Y) (gap_max X Z) (gap_max Z Y) (gap_nonneg X Z) (gap_nonneg Z Y). nra. }
    assert (Htwo : 0 < 2 <= 2 ** p) by (pose proof (two_le_power p); lra).
    generalize (unrooted_splits d c p d_metric c_pos p_ge_1 2 X Y Z s t Htwo Hsplits).
    unfold unrooted. apply (Rmult_le_compat_l (c ** p)) in Hgaps; lra.
  Qed.

  Lemma ospa_metric : is_metric (@Permutation T) (ospa d c p).
  Proof.
    pose proof (power_nonneg c p) as Hc. split; intros X Y.
    - apply ospa_nonneg.
    - rewrite <- (gospa_definite d c p d_metric c_pos 1), ospa_mean, gospa_unrooted by lra.
      pose proof (unrooted_bounded X Y) as H.
      rewrite !power_eq_zero;
        [now apply (mean_zero (c ** p))|apply H|now apply (mean_spec (c ** p))].
    - rewrite !ospa_mean, <- !gospa_to_the_p, Nat.max_comm, gospa_symmetric; auto using Rlt_0_1.
    - apply ospa_triangle.
  Qed.
End Ospa.

(** OSPA sees nothing of the points but the distances between them. *)
Lemma ospa_map {A B} (d : A -> A -> R) (d' : B -> B -> R) (f : A -> B) c p X Y :
  (forall x y, d' (f x) (f y) = d x y) -> ospa d' c p (map f X) (map f Y) = ospa d c p X Y.
Proof.
  intros H.
  assert (Hcost : forall X Y,
            permutation_cost d' c p (map f X) (map f Y) = permutation_cost d c p X Y).
  { intros. apply FunctionalExtensionality.functional_extensionality. intros pi.
    unfold permutation_cost, between. rewrite map_length. apply sum_ext. intros i _.
    rewrite !nth_error_map. do 2 destruct nth_error; simpl; now rewrite ?H. }
  unfold ospa, ospa_ordered, size. now rewrite !Hcost, !map_length.
Qed.
