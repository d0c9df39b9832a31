(** Other forms of Definition 1: without the swap, by assignment sets, and from alpha = 2. *)

From Coq Require Import Lra Lia.
From Gospa Require Import Definitions Lists Power Matchings Enumeration.

Definition gap {T} (X Y : list T) : R := Rabs (size X - size Y).

Lemma gap_ordered {T} (X Y : list T) : (length X <= length Y)%nat ->
  gap X Y = size Y - size X /\ gap Y X = size Y - size X.
Proof. intros H%le_INR. unfold gap, size. split; split_Rabs; lra. Qed.

Lemma gap_min {T} (X Y : list T) :
  gap X Y = size X + size Y - 2 * INR (Nat.min (length X) (length Y)).
Proof.
  destruct (Nat.le_ge_cases (length X) (length Y)) as [H|H]; pose proof (gap_ordered _ _ H);
    [rewrite Nat.min_l|rewrite Nat.min_r]; auto; unfold size in *; lra.
Qed.

Lemma gap_nonneg {T} (X Y : list T) : 0 <= gap X Y.
Proof. apply Rabs_pos. Qed.

Section Forms.
  Context {T : Type} (d : T -> T -> R) (c p : R).
  Hypotheses (d_symmetric : forall x y, d x y = d y x) (c_pos : 0 < c) (p_pos : 0 < p).

  Lemma between_symmetric X Y i j : between d X Y i j = between d Y X j i.
  Proof. unfold between. destruct (nth_error X i), (nth_error Y j); auto. Qed.

  Definition cut X Y (e : nat * nat) : R := Rmin (between d X Y (fst e) (snd e)) c.
  Definition cut_cost X Y : list (nat * nat) -> R := sum (fun e => cut X Y e ** p).

  (** A matching that uses up the smaller set. *)
  Definition full (X Y : list T) (g : list (nat * nat)) : Prop :=
    matching (length X) (length Y) g /\ length g = Nat.min (length X) (length Y).

  (** The minimum in Definition 1, and the p-th power of the whole. *)
  Definition best X Y : R :=
    if length X <=? length Y then minimum (permutation_cost d c p X Y) (permutations (length Y))
    else minimum (permutation_cost d c p Y X) (permutations (length X)).
  Definition unrooted alpha X Y : R := best X Y + c ** p / alpha * gap X Y.

  Lemma gospa_unrooted alpha X Y : gospa d c p alpha X Y = unrooted alpha X Y ** (1 / p).
  Proof.
    unfold gospa, gospa_ordered, unrooted, best.
    destruct (Nat.leb_spec (length X) (length Y)) as [H|H%Nat.lt_le_incl].
    - now rewrite (proj1 (gap_ordered _ _ H)).
    - now rewrite (proj2 (gap_ordered _ _ H)).
  Qed.

  Lemma cut_cost_nonneg X Y g : 0 <= cut_cost X Y g.
  Proof. apply sum_nonneg. intros. apply power_nonneg. Qed.

  Lemma cut_cost_le X Y g : cut_cost X Y g <= c ** p * INR (length g).
  Proof. rewrite <- sum_const. apply sum_le. intros. apply power_le; [lra|apply Rmin_r]. Qed.

  Lemma minimum_ordered X Y : (length X <= length Y)%nat ->
    is_minimum (full X Y) (cut_cost X Y)
               (minimum (permutation_cost d c p X Y) (permutations (length Y))).
  Proof.
    intros H. unfold full. rewrite Nat.min_l by easy.
    assert (Hcost : forall pi, cut_cost X Y (graph (length X) pi) = permutation_cost d c p X Y pi)
      by (intros; apply sum_map).
    destruct (minimum_permutations (permutation_cost d c p X Y) (length Y))
      as [(pi & Hpi & Heq) Hle]. split.
    - exists (graph (length X) pi). rewrite Hcost. split; [|easy].
      split; [now apply graph_matching|]. unfold graph. now rewrite map_length, seq_length.
    - intros g [Hg Hlength]. destruct (matching_graph _ _ _ Hg Hlength) as (pi' & Hpi' & Hperm).
      apply Hle in Hpi'. rewrite <- Hcost in Hpi'. unfold cut_cost.
      now rewrite (sum_permutation _ _ _ Hperm).
  Qed.

  Lemma minimum_transpose X Y v :
    is_minimum (full X Y) (cut_cost X Y) v -> is_minimum (full Y X) (cut_cost Y X) v.
  Proof.
    assert (Hfull : forall X Y g, full X Y g -> full Y X (transpose g)).
    { intros ? ? g [Hg%matching_transpose Hlength]. split; [easy|].
      unfold transpose. rewrite map_length. lia. }
    assert (Hcost : forall X Y g, cut_cost Y X (transpose g) = cut_cost X Y g).
    { intros. unfold cut_cost, transpose, cut. rewrite sum_map. apply sum_ext. intros.
      simpl. now rewrite between_symmetric. }
    intros [(g & Hg & <-) Hle]. split; [eauto|]. intros h Hh. rewrite <- (Hcost Y X h). auto.
  Qed.

  Lemma best_spec X Y : is_minimum (full X Y) (cut_cost X Y) (best X Y).
  Proof.
    unfold best. destruct (Nat.leb_spec (length X) (length Y)).
    - now apply minimum_ordered.
    - apply minimum_transpose, minimum_ordered. lia.
  Qed.

  Lemma best_nonneg X Y : 0 <= best X Y.
  Proof. destruct (best_spec X Y) as [(g & _ & <-) _]. apply cut_cost_nonneg. Qed.

  (** Any matching can be made full at c^p for each forced pair. *)
  Lemma best_le X Y g : matching (length X) (length Y) g ->
    best X Y <= cut_cost X Y g + c ** p * (INR (Nat.min (length X) (length Y)) - INR (length g)).
  Proof.
    intros (forced & Hg & Hlength)%matching_extend. rewrite <- Hlength, plus_INR.
    assert (H : best X Y <= cut_cost X Y (forced ++ g))
      by (apply best_spec; split; now rewrite ?app_length).
    pose proof (cut_cost_le X Y forced). unfold cut_cost in *. rewrite sum_app in H. lra.
  Qed.

  Lemma unassigned_pos alpha : 0 < alpha -> 0 < c ** p / alpha.
  Proof. intros. apply Rdiv_lt_0_compat; auto using power_pos. Qed.

  Lemma unrooted_nonneg alpha X Y : 0 < alpha -> 0 <= unrooted alpha X Y.
  Proof.
    intros H%unassigned_pos. generalize (best_nonneg X Y) (gap_nonneg X Y). unfold unrooted. nra.
  Qed.

  Lemma gospa_to_the_p alpha X Y : 0 < alpha -> gospa d c p alpha X Y ** p = unrooted alpha X Y.
  Proof. intros. rewrite gospa_unrooted. apply power_root; [lra|now apply unrooted_nonneg]. Qed.

  (** * One matching serves every alpha, and OSPA *)

  Lemma alpha_identity alpha X Y : 0 < alpha ->
    gospa d c p alpha X Y ** p
    = gospa d c p 2 X Y ** p + c ** p * (1 / alpha - 1 / 2) * Rabs (size X - size Y).
  Proof. intros. rewrite !gospa_to_the_p by lra. unfold unrooted, gap. field. lra. Qed.

  (** Between two empty sets this holds because both sides are 0. *)
  Lemma ospa_to_the_p X Y :
    ospa d c p X Y ** p = gospa d c p 1 X Y ** p / INR (Nat.max (length X) (length Y)).
  Proof.
    assert (H : forall X Y, (length X <= length Y)%nat ->
                ospa_ordered d c p X Y ** p = gospa_ordered d c p 1 X Y ** p / size Y).
    { clear X Y. intros X Y H.
      generalize (gospa_to_the_p 1 X Y Rlt_0_1) (unrooted_nonneg 1 X Y Rlt_0_1).
      unfold gospa, ospa_ordered, unrooted, best.
      rewrite (leb_correct _ _ H), (proj1 (gap_ordered _ _ H)).
      replace (c ** p / 1) with (c ** p) by field. intros -> Hpos.
      destruct (Nat.eqb_spec (length Y) 0) as [Hzero|Hsize%Nat.neq_0_lt_0%lt_0_INR].
      - destruct X, Y; try easy. rewrite power_zero. unfold permutation_cost, size. simpl. lra.
      - apply power_root; [lra|]. now apply Rle_mult_inv_pos. }
    unfold ospa, gospa. destruct (Nat.leb_spec (length X) (length Y));
      [rewrite Nat.max_r|rewrite Nat.max_l]; try apply H; lia.
  Qed.

  (** * Proposition 1 *)

  Lemma unrooted_le_assignment X Y g :
    matching (length X) (length Y) g -> unrooted 2 X Y <= assignment_cost d c p X Y g.
  Proof.
    intros H%best_le. unfold unrooted, assignment_cost. rewrite gap_min.
    assert (cut_cost X Y g <= sum (fun '(i, j) => between d X Y i j ** p) g); [|lra].
    apply sum_le. intros [i j] _. apply power_le; [lra|apply Rmin_l].
  Qed.

  Lemma drop_far_pairs X Y g : exists near far,
    Permutation g (near ++ far) /\ (forall i j, In (i, j) near -> between d X Y i j < c) /\
    cut_cost X Y g = sum (fun '(i, j) => between d X Y i j ** p) near + c ** p * INR (length far).
  Proof.
    unfold cut_cost. induction g as [|[i j] g (near & far & Hperm & Hnear & Hcost)].
    - exists [], []. simpl. repeat split; [easy..|lra].
    - cbn [sum]. rewrite Hcost. unfold cut. cbn [fst snd].
      destruct (Rlt_or_le (between d X Y i j) c).
      + exists ((i, j) :: near), far. rewrite Rmin_left by lra. simpl.
        repeat split; [auto| |lra]. intros ? ? [[= <- <-]|]; auto.
      + exists near, ((i, j) :: far). rewrite Rmin_right by lra. cbn [length]. rewrite S_INR.
        repeat split; [now apply Permutation_cons_app|easy|lra].
  Qed.

  Lemma close_pairs_suffice X Y : exists g,
    is_assignment_set (length X) (length Y) g /\
    (forall i j, In (i, j) g -> between d X Y i j < c) /\
    assignment_cost d c p X Y g = gospa d c p 2 X Y ** p.
  Proof.
    destruct (best_spec X Y) as [(g & [Hg Hlength] & Hbest) _].
    destruct (drop_far_pairs X Y g) as (near & far & Hperm & Hnear & Hcost).
    exists near. split; [|split; [easy|]].
    - eapply matching_iff, matching_prefix, matching_permutation; eauto.
    - rewrite gospa_to_the_p by lra. unfold unrooted, assignment_cost.
      rewrite gap_min, <- Hlength, (Permutation_length Hperm), app_length, plus_INR. lra.
  Qed.

  Lemma assignment_minimum X Y :
    is_minimum (is_assignment_set (length X) (length Y)) (assignment_cost d c p X Y)
               (gospa d c p 2 X Y ** p).
  Proof.
    split.
    - destruct (close_pairs_suffice X Y) as (g & ? & _ & ?). eauto.
    - intros g Hg%matching_iff. rewrite gospa_to_the_p by lra. now apply unrooted_le_assignment.
  Qed.

  Lemma proposition_1 X Y : exists v,
    is_minimum (is_assignment_set (length X) (length Y)) (assignment_cost d c p X Y) v /\
    gospa d c p 2 X Y = v ** (1 / p).
  Proof.
    eexists. split; [apply assignment_minimum|]. now rewrite gospa_to_the_p, gospa_unrooted by lra.
  Qed.
End Forms.
