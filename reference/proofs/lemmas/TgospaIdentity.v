(** Some assignment costs nothing exactly when two sets of trajectories are the same. *)

From Coq Require Import Lra Lia.
From Gospa Require Import Definitions Lists Power Matchings Sums Soft Binary TgospaForms.

Section Histories.
  Context {T : Type} (window : list nat).
  Implicit Types (x : trajectory T) (X : list (trajectory T)).

  Definition history x : list (option T) := map x window.
  Definition seen x : bool := existsb (fun k => present (x k)) window.

  Lemma seen_history x : seen x = existsb present (history x).
  Proof. unfold seen, history. induction window; simpl; congruence. Qed.

  Lemma unseen_absent x k : seen x = false -> In k window -> x k = None.
  Proof.
    intros H Hk. destruct (x k) eqn:Hx; [|easy]. enough (seen x = true) by congruence.
    apply existsb_exists. exists k. now rewrite Hx.
  Qed.

  Definition seen_indices X := filter (fun i => seen (nth i X dummy)) (seq 0 (length X)).

  Lemma within_indices X : within window X = map (fun i => nth i X dummy) (seen_indices X).
  Proof.
    unfold seen_indices. induction X as [|x X IH]; [easy|].
    cbn [length seq]. rewrite <- seq_shift.
    assert (H : forall l, filter (fun i => seen (nth i (x :: X) dummy)) (map S l)
                          = map S (filter (fun i => seen (nth i X dummy)) l)).
    { induction l as [|i l IHl]; [easy|]. cbn [map filter]. rewrite IHl. simpl. now destruct seen. }
    cbn [filter]. rewrite H. simpl. fold (seen x).
    destruct (seen x); simpl; now rewrite map_map, IH.
  Qed.

  Lemma seen_indices_valid X : indices (length X) (seen_indices X).
  Proof. split; [apply NoDup_filter, seq_NoDup|apply incl_filter]. Qed.

  Lemma pair_up {A} (f g : nat -> A) rows : forall columns, map f rows = map g columns ->
    exists a, map fst a = rows /\ map snd a = columns /\ forall i j, In (i, j) a -> f i = g j.
  Proof.
    induction rows as [|i rows IH]; intros [|j columns] [=]; [now exists []|].
    destruct (IH columns) as (a & <- & <- & Ha); [easy|].
    exists ((i, j) :: a). repeat split. intros ? ? [[= <- <-]|]; auto.
  Qed.

  (** Equal trajectories can be assigned to each other so that only unseen ones are left. *)
  Lemma same_assignment X Y : same_trajectories window X Y ->
    exists a, is_assignment_set (length X) (length Y) a /\ forall k, In k window ->
      (forall i, (i < length X)%nat -> state X i k = state Y (column (length Y) a i) k) /\
      (forall j, (j < length Y)%nat -> taken a j = false -> state Y j k = None).
  Proof.
    unfold same_trajectories. rewrite !within_indices, !map_map.
    intros (columns & (a & Hrows & <- & Hequal)%pair_up & Hcolumns)%Permutation_map_inv.
    exists a. split.
    { apply matching_iff. split; [rewrite Hrows|eapply indices_permutation; [eassumption|]];
        apply seen_indices_valid. }
    assert (Hleft : forall X i k, In k window -> (i < length X)%nat -> ~ In i (seen_indices X) ->
                    state X i k = None).
    { intros Z i k Hk Hi Hout. apply unseen_absent; [|easy]. apply Bool.not_true_is_false.
      intros ?. apply Hout, filter_In. now rewrite in_range. }
    intros k Hk. split.
    - intros i Hi. unfold column. destruct partner eqn:H.
      + apply partner_in, Hequal in H. exact (ext_in_map H k Hk).
      + rewrite state_dummy. apply Hleft; auto. rewrite <- Hrows.
        now intros ([? j] & <- & ?%(partner_none _ _ _ H))%in_map_iff.
    - intros j Hj H. apply Hleft; auto. rewrite Hcolumns. intros ([i ?] & <- & Hin)%in_map_iff.
      now rewrite (proj2 (taken_iff a _)) in H by eauto.
  Qed.

  (** If w links only equal trajectories, then both sets hold each history equally often. *)
  Lemma same_by_links X Y w : (forall s s' : option T, {s = s'} + {s <> s'}) ->
    is_soft_assignment (length X) (length Y) w ->
    (forall i j, (i <= length X)%nat -> (j <= length Y)%nat ->
                 w i j = 0 \/ history (nth i X dummy) = history (nth j Y dummy)) ->
    same_trajectories window X Y.
  Proof.
    intros decide Hw Hlinks. apply (Permutation_count_occ (list_eq_dec decide)). intros h.
    set (hit := fun l => if existsb present l then if list_eq_dec decide l h then 1 else 0 else 0).
    assert (Hcount : forall Z,
      INR (count_occ (list_eq_dec decide) (map history (within window Z)) h)
      = \sum_(i < length Z) hit (history (nth i Z dummy))).
    { intros Z. rewrite (sum_nth (fun x => hit (history x))). induction Z as [|x Z IH]; [easy|].
      simpl. fold (seen x). rewrite <- IH, seen_history. unfold hit.
      destruct existsb; cbn [map count_occ]; [destruct list_eq_dec|]; rewrite ?S_INR; lra. }
    assert (Hdummy : forall Z, hit (history (nth (length Z) Z dummy)) = 0).
    { intros Z. rewrite nth_overflow by easy. unfold hit. rewrite <- seen_history.
      replace (seen dummy) with false; [easy|]. unfold seen. clear. now induction window. }
    apply INR_eq. fold history. rewrite !Hcount.
    rewrite <- (inner_rows Hw (fun i => hit (history (nth i X dummy)))) by apply Hdummy.
    rewrite <- (inner_columns Hw (fun j => hit (history (nth j Y dummy)))) by apply Hdummy.
    apply inner_ext. intros i j Hi Hj. destruct (Hlinks i j Hi Hj) as [-> | ->]; lra.
  Qed.
End Histories.

Section Identity.
  Context {T : Type} (cost : option T -> option T -> R) (p gamma : R) (time : timeline).
  Hypothesis cost_zero : forall x y, cost x y = 0 <-> x = y.
  Variables X Y : list (trajectory T).
  Notation K := (steps time).
  Notation n := (length X).
  Notation m := (length Y).

  Lemma same_costs_nothing f : same_trajectories (seq 0 K) X Y ->
    exists W, admissible time X Y f W /\ lp_cost cost p gamma time X Y W = 0.
  Proof.
    intros (a & Ha & Hequal)%same_assignment. exists (fun _ => binary n m a).
    split; [now apply (admissible_binary time X Y f (fun _ => a))|].
    rewrite lp_cost_parts. unfold pairing, variation. rewrite !sum_null; [lra|..].
    - intros k _. unfold change. rewrite sum_null; [lra|].
      intros. apply sum_null. intros. split_Rabs; lra.
    - intros k [Hrows Hcolumns]%Hequal.
      rewrite (inner_binary Ha) by now apply corner, cost_zero.
      unfold weighted_cost. rewrite !range_null; [lra|..].
      + intros j Hj. destruct taken eqn:H; [easy|].
        rewrite state_dummy, Hcolumns, (proj2 (cost_zero _ _)) by easy. lra.
      + intros i Hi. rewrite (proj2 (cost_zero _ _)) by auto. lra.
  Qed.

  Hypotheses (gamma_pos : 0 < gamma) (weights_pos : positive_weights time).
  Hypothesis cost_nonneg : forall x y, 0 <= cost x y.

  Lemma never_changes W : is_feasible time X Y W -> variation time X Y W = 0 ->
    forall k i j, (k < K)%nat -> (i <= n)%nat -> (j <= m)%nat -> (i < n \/ j < m)%nat ->
                  W k i j = W O i j.
  Proof.
    intros HW Hzero.
    assert (Hreal : forall k i j, (k < K)%nat -> (i < n)%nat -> (j < m)%nat -> W k i j = W O i j).
    { induction k as [|k IH]; intros i j Hk Hi Hj; [easy|]. rewrite <- IH by lia.
      apply range_zero with (i := k) in Hzero; [|auto using variation_terms|lia].
      assert (0 < switch_weight time k) by (apply weights_pos; lia).
      assert (Hchange : change n m (W k) (W (S k)) = 0) by nra.
      apply range_zero with (i := i) in Hchange; auto using range_nonneg, Rabs_pos.
      apply range_zero with (i := j) in Hchange; auto using Rabs_pos. split_Rabs; lra. }
    intros k i j Hk Hi Hj Hcorner. assert (Hfirst : (O < K)%nat) by lia.
    destruct (Nat.eq_dec i n) as [->|]; [|destruct (Nat.eq_dec j m) as [->|]; [|apply Hreal; lia]].
    - generalize (soft_column (HW k Hk) j ltac:(lia)) (soft_column (HW O Hfirst) j ltac:(lia)).
      rewrite (range_ext _ (fun i => W O i j)) by (intros; apply Hreal; lia). lra.
    - generalize (soft_row (HW k Hk) i ltac:(lia)) (soft_row (HW O Hfirst) i ltac:(lia)).
      rewrite (range_ext _ (fun j => W O i j)) by (intros; apply Hreal; lia). lra.
  Qed.

  Lemma free_means_same W : is_feasible time X Y W -> lp_cost cost p gamma time X Y W = 0 ->
    same_trajectories (seq 0 K) X Y.
  Proof.
    intros HW. rewrite lp_cost_parts. intros Hzero.
    destruct (Nat.eq_dec K 0) as [->|HK].
    { assert (H : forall Z : list (trajectory T), within [] Z = []) by now induction Z.
      unfold same_trajectories. simpl. now rewrite !H. }
    assert (pairing cost time X Y W = 0 /\ variation time X Y W = 0) as [Hpairs Hvariation].
    { generalize (pairing_nonneg cost time X Y W weights_pos cost_nonneg HW).
      generalize (variation_nonneg time X Y W weights_pos) (power_pos gamma p gamma_pos). nra. }
    apply (same_by_links _ X Y (W O)); [|apply HW; lia|].
    { intros s s'. destruct (Req_EM_T (cost s s') 0); [left|right]; now rewrite <- cost_zero. }
    intros i j Hi Hj. destruct (Req_dec (W O i j) 0) as [|Hlink]; [now left|right].
    assert (i = n /\ j = m \/ (i < n \/ j < m))%nat as [[-> ->]|Hcorner]
      by lia; [now rewrite !nth_overflow|].
    apply map_ext_in. intros k Hk%in_range. apply cost_zero.
    pose proof (fun k i j => pairing_terms cost time X Y W k i j weights_pos cost_nonneg HW)
      as Hpos.
    apply range_zero with (i := k) in Hpairs; [|unfold inner; auto using range_nonneg|easy].
    apply range_zero with (i := i) in Hpairs; [|auto using range_nonneg|lia].
    apply range_zero with (i := j) in Hpairs; [|intros; apply Hpos; lia|lia].
    rewrite (never_changes W) in Hpairs by easy. pose proof (proj1 weights_pos k Hk).
    apply Rmult_integral in Hpairs as [[|]%Rmult_integral|]; (easy || lra).
  Qed.
End Identity.
