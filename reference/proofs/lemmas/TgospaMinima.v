(** Both minima exist: the integer form's by enumeration, and the LP's by compactness. *)

From Coq Require Import Lra Lia.
From Gospa Require Import Definitions Model Lists Power Matchings Enumeration.
From Gospa Require Import Sums Soft Binary Compactness TgospaForms.

Lemma in_sequences {A} (choices : list A) k : forall l,
  In l (sequences k choices) <-> length l = k /\ incl l choices.
Proof.
  induction k as [|k IH]; intros l; simpl.
  - split; [now intros [<-|[]]|]. destruct l; [auto|easy].
  - rewrite in_flat_map. setoid_rewrite in_map_iff. setoid_rewrite IH. split.
    + intros (a & Ha & t & <- & <- & Ht). auto using incl_cons.
    + destruct l as [|a t]; [easy|]. intros [[= Hk] [Ha Ht]%incl_cons_inv]. eauto 6.
Qed.

Lemma sequences_distinct {A} (choices : list A) k : NoDup choices -> NoDup (sequences k choices).
Proof.
  intros H. induction k as [|k IH]; simpl; [now repeat constructor|].
  apply NoDup_joined; auto. now intros ? ? ? ? [=].
Qed.

Lemma assignment_sequences_complete n m steps :
  NoDup (assignment_sequences n m steps) /\ forall sequence,
  In sequence (assignment_sequences n m steps) <->
  length sequence = steps /\ forall a, In a sequence -> In a (assignment_sets n m).
Proof. split; [apply sequences_distinct, assignment_sets_distinct|apply in_sequences]. Qed.

Lemma listed_sequence n m K : forall a, (forall k, (k < K)%nat -> is_assignment_set n m (a k)) ->
  exists l, In l (assignment_sequences n m K) /\
            forall k, (k < K)%nat -> Permutation (a k) (nth k l []).
Proof.
  induction K as [|K IH]; intros a Ha; [exists []; split; [now left|lia]|].
  destruct (IH (fun k => a (S k))) as (l & Hl & Hperm); [intros; apply Ha; lia|].
  destruct (assignment_sets_complete n m (a O)) as (first & [Hin Hfirst] & _); [apply Ha; lia|].
  exists (first :: l). split.
  - apply in_flat_map. eauto using in_map.
  - intros [|k] Hk; [easy|]. apply Hperm. lia.
Qed.

(** From p-th powers to distances. *)
Lemma roots {A} (P : A -> A -> R -> Prop) p : 0 < p ->
  (forall X Y u v, P X Y u -> P X Y v -> u = v) -> (forall X Y, { v | 0 <= v /\ P X Y v }) ->
  exists! D, forall X Y, 0 <= D X Y /\ P X Y (D X Y ** p).
Proof.
  intros Hp Hunique H. exists (fun X Y => proj1_sig (H X Y) ** (1 / p)). split.
  - intros X Y. destruct (H X Y) as (v & ? & ?). simpl. rewrite power_root; auto using power_nonneg.
  - intros D HD. do 2 (apply FunctionalExtensionality.functional_extensionality; intros ?).
    destruct (H _ _) as (v & ? & Hv). simpl. rewrite (Hunique _ _ _ _ Hv (proj2 (HD _ _))).
    now apply root_power, HD.
Qed.

Section Minima.
  Context {T : Type} (cost : option T -> option T -> R) (p gamma : R) (time : timeline).
  Hypothesis both_absent : cost None None = 0.
  Notation K := (steps time).

  Section TwoSets.
    Variables X Y : list (trajectory T).
    Notation n := (length X).
    Notation m := (length Y).
    Notation lp_cost := (lp_cost cost p gamma time X Y).
    Notation integer_cost := (integer_cost cost p gamma time X Y).
    Notation reduced_cost := (reduced_cost cost p gamma time X Y).

    Lemma listed_valid l : In l (assignment_sequences n m K) ->
      is_assignment_sequence time X Y (fun k => nth k l []).
    Proof. intros [Hlength Hl]%in_sequences k Hk. apply assignment_sets_sound, Hl, nth_In. lia. Qed.

    Lemma integer_cost_permutation a b :
      is_assignment_sequence time X Y a -> is_assignment_sequence time X Y b ->
      (forall k, (k < K)%nat -> Permutation (a k) (b k)) -> integer_cost a = integer_cost b.
    Proof.
      intros Ha Hb Hperm. rewrite <- !lp_cost_binary by easy.
      apply lp_cost_ext; try (now apply (admissible_binary time X Y LP)); [easy|].
      intros k i j Hk Hi Hj. destruct (Classical_Prop.classic (In (i, j) (a k))) as [H|H].
      - rewrite !binary_in; auto. now rewrite <- Hperm.
      - rewrite !binary_out; auto. now rewrite <- Hperm.
    Qed.

    Lemma integer_minimum : is_minimum (is_assignment_sequence time X Y) integer_cost
      (minimum (fun l => integer_cost (fun k => nth k l [])) (assignment_sequences n m K)).
    Proof.
      destruct (minimum_spec (fun l => integer_cost (fun k => nth k l []))
                             (assignment_sequences n m K)) as [(l & Hl & Hcost) Hle].
      { destruct (listed_sequence n m K (fun _ => [])) as (l & Hl & _); auto using empty_assignment.
        intros H. now rewrite H in Hl. }
      split; [eauto using listed_valid|]. intros a Ha.
      destruct (listed_sequence n m K a Ha) as (l' & Hl' & Hperm).
      rewrite (integer_cost_permutation a _ Ha (listed_valid _ Hl') Hperm). auto.
    Qed.

    Let cells := list_prod (list_prod (seq 0 K) (seq 0 n)) (seq 0 m).

    Let in_cells k i j : In (k, i, j) cells <-> (k < K /\ i < n /\ j < m)%nat.
    Proof. unfold cells. rewrite !in_prod_iff, !in_range. tauto. Qed.

    (** Take the function apart, down to constants and single entries. *)
    Ltac lipschitz := repeat lazymatch goal with
      | |- lipschitz _ (fun _ => ?constant) => apply lipschitz_const
      | |- lipschitz _ (fun W => sum _ _) => apply lipschitz_sum; intros ? ?%in_range
      | |- lipschitz _ (fun W => _ + _) => apply lipschitz_plus
      | |- lipschitz _ (fun W => _ - _) => apply lipschitz_plus
      | |- lipschitz _ (fun W => - _) => apply lipschitz_opp
      | |- lipschitz _ (fun W => _ * _) => apply lipschitz_scale
      | |- lipschitz _ (fun W => Rabs _) => apply lipschitz_abs
      | |- _ => apply lipschitz_cell, in_cells; lia
      end.

    Lemma lp_infimum_reached v : is_infimum (is_feasible time X Y) lp_cost v ->
      is_minimum (is_feasible time X Y) lp_cost v.
    Proof.
      intros [Hle Hnear]. split; [|easy].
      destruct (infimum_reached cells (is_feasible time X Y) reduced_cost v) as (V & Hv & Hclosed).
      - unfold TgospaForms.reduced_cost, variation, change. lipschitz.
      - split.
        + intros W HW. rewrite <- (lp_cost_reduced _ _ _ _ _ _ both_absent W); auto.
        + intros e (W & HW & He)%Hnear. exists W.
          now rewrite <- (lp_cost_reduced _ _ _ _ _ _ both_absent W).
      - intros W k i j HW (Hk%HW & Hi & Hj)%in_cells.
        split; [apply Hk; lia|now apply (soft_le_1 Hk)].
      - assert (HV : is_feasible time X Y (fun k => complete n m (V k))).
        { intros k Hk. apply soft_complete.
          - intros i j Hi Hj. apply Ropp_le_cancel, (Hclosed (fun W => - W k i j)); [lipschitz|].
            intros W HW. apply Ropp_le_contravar, (HW k Hk); lia.
          - intros i Hi. apply (Hclosed (fun W => \sum_(j < m) W k i j)); [lipschitz|].
            intros W HW. now apply (soft_row_le (HW k Hk)).
          - intros j Hj. apply (Hclosed (fun W => \sum_(i < n) W k i j)); [lipschitz|].
            intros W HW. now apply (soft_column_le (HW k Hk)). }
        eexists. split; [exact HV|]. apply Rle_antisym; [|auto].
        rewrite (lp_cost_reduced _ _ _ _ _ _ both_absent _ V); auto using complete_real.
    Qed.
  End TwoSets.

  Hypotheses (p_pos : 0 < p) (weights_pos : positive_weights time).
  Hypothesis cost_nonneg : forall x y, 0 <= cost x y.

  Lemma integer_exists : exists! D, is_tgospa cost p gamma time Integer D.
  Proof.
    apply (roots (fun X Y => is_minimum _ (integer_cost cost p gamma time X Y)));
      [easy|intros X Y; apply is_minimum_unique|].
    intros X Y. eexists. split; [|apply integer_minimum].
    destruct (integer_minimum X Y) as [(a & Ha & <-) _]. rewrite <- lp_cost_binary by easy.
    now apply lp_cost_nonneg, (admissible_binary time X Y LP).
  Qed.

  Lemma lp_exists : exists! D, is_tgospa cost p gamma time LP D.
  Proof.
    apply (roots (fun X Y => is_minimum _ (lp_cost cost p gamma time X Y)));
      [easy|intros X Y; apply is_minimum_unique|].
    intros X Y. destruct (infimum (is_feasible time X Y) (lp_cost cost p gamma time X Y)) as [v Hv].
    - eexists. apply (admissible_binary time X Y LP (fun _ => [])). intros k _.
      apply empty_assignment.
    - intros. now apply lp_cost_nonneg.
    - exists v. apply lp_infimum_reached in Hv. split; [|easy].
      destruct Hv as [(W & HW & <-) _]. now apply lp_cost_nonneg.
  Qed.

  Lemma tgospa_exists f : exists! D, is_tgospa cost p gamma time f D.
  Proof. destruct f; [apply integer_exists|apply lp_exists]. Qed.
End Minima.
