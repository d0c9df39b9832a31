(** Assignment sets: extending them, composing them, and passing to and from permutations. *)

From Coq Require Import Lia.
From Gospa Require Import Definitions Lists.
Local Open Scope nat_scope.

(** An assignment set, in the form that suits the proofs. *)
Definition matching (n m : nat) (g : list (nat * nat)) : Prop :=
  indices n (map fst g) /\ indices m (map snd g).

Lemma matching_range n m g i j : matching n m g -> In (i, j) g -> i < n /\ j < m.
Proof.
  intros [[_ Hn] [_ Hm]] H. rewrite <- !in_range.
  split; [apply Hn, (in_map fst _ _ H)|apply Hm, (in_map snd _ _ H)].
Qed.

Lemma matching_iff n m g : is_assignment_set n m g <-> matching n m g.
Proof.
  split.
  - intros (Hg & Hrange & Hrow & Hcolumn). repeat split.
    + apply NoDup_map_iff. split; [easy|]. intros [i j] [? j'] ? ? [= <-]. f_equal. eauto.
    + intros ? ([i j] & <- & H%Hrange)%in_map_iff. now apply in_range.
    + apply NoDup_map_iff. split; [easy|]. intros [i j] [i' ?] ? ? [= <-]. f_equal. eauto.
    + intros ? ([i j] & <- & H%Hrange)%in_map_iff. now apply in_range.
  - intros H. pose proof (fun i j => matching_range n m g i j H) as Hrange.
    destruct H as [[[Hg Hrow]%NoDup_map_iff _] [[_ Hcolumn]%NoDup_map_iff _]].
    split; [easy|]. split; [easy|]. split.
    + intros i j j' H H'. now injection (Hrow _ _ H H' eq_refl).
    + intros i i' j H H'. now injection (Hcolumn _ _ H H' eq_refl).
Qed.

Lemma matching_length n m g : matching n m g -> length g <= Nat.min n m.
Proof. intros [Hn%indices_length Hm%indices_length]. rewrite map_length in *. lia. Qed.

Lemma matching_permutation n m g g' : Permutation g g' -> matching n m g -> matching n m g'.
Proof. intros H [Hn Hm]. split; eauto using indices_permutation, Permutation_map. Qed.

Lemma matching_prefix n m g g' : matching n m (g ++ g') -> matching n m g.
Proof. unfold matching. rewrite !map_app. intros [Hn Hm]. eauto using indices_prefix. Qed.

Definition transpose (g : list (nat * nat)) := map (fun e => (snd e, fst e)) g.

Lemma matching_transpose n m g : matching n m g -> matching m n (transpose g).
Proof. unfold matching, transpose. rewrite !map_map. simpl. tauto. Qed.

(** Points that are left can be forced together until the smaller set is used up. *)
Lemma matching_extend n m g : matching n m g ->
  exists forced, matching n m (forced ++ g) /\ length forced + length g = Nat.min n m.
Proof.
  intros Hg. pose proof (matching_length _ _ _ Hg) as Hlength.
  assert (H : forall k, k + length g <= Nat.min n m ->
                        exists forced, matching n m (forced ++ g) /\ length forced = k).
  { induction k as [|k IH]; intros Hk; [now exists []|].
    destruct IH as (forced & [Hn Hm] & Hforced); [lia|].
    apply indices_fresh in Hn as [i Hi]; [|rewrite map_length, app_length; lia].
    apply indices_fresh in Hm as [j Hj]; [|rewrite map_length, app_length; lia].
    exists ((i, j) :: forced). split; [now split|simpl; lia]. }
  destruct (H (Nat.min n m - length g)) as (forced & ? & ?); [lia|].
  exists forced. split; [easy|lia].
Qed.

(** * Permutations *)

Definition graph (n : nat) (pi : list nat) := map (fun i => (i, nth i pi 0)) (seq 0 n).

Lemma map_nth_seq (l rest : list nat) : map (fun i => nth i (l ++ rest) 0) (seq 0 (length l)) = l.
Proof. induction l; simpl; [easy|]. rewrite <- seq_shift, map_map. now f_equal. Qed.

Lemma graph_matching n m pi : n <= m -> is_permutation m pi -> matching n m (graph n pi).
Proof.
  intros Hnm [Hlength Hpi]%is_permutation_iff. unfold matching, graph. rewrite !map_map. simpl.
  split; [rewrite map_id; apply indices_seq|].
  rewrite <- (firstn_skipn n pi) in Hpi |- *.
  rewrite <- (firstn_length_le pi (n := n)) at 1 by lia.
  generalize (map_nth_seq (firstn n pi) (skipn n pi)). rewrite firstn_length_le by lia.
  intros ->. eapply indices_prefix, Hpi.
Qed.

Lemma matching_graph n m g : matching n m g -> length g = n ->
  exists pi, is_permutation m pi /\ Permutation g (graph n pi).
Proof.
  intros Hg Hlength.
  assert (Hrows : is_permutation n (map fst g)).
  { apply is_permutation_iff. rewrite map_length. split; [easy|apply Hg]. }
  apply Permutation_sym, Permutation_map_inv in Hrows as (sorted & Hrows & Hsorted).
  destruct (matching_permutation _ _ _ _ Hsorted Hg) as [_ [Hdistinct Hincl]].
  destruct (complement _ _ Hdistinct Hincl) as [rest Hrest].
  exists (map snd sorted ++ rest). split; [easy|].
  replace (graph _ _) with sorted; [easy|].
  assert (Hcolumns := map_nth_seq (map snd sorted) rest).
  rewrite map_length, <- (Permutation_length Hsorted), Hlength in Hcolumns.
  unfold graph. revert Hcolumns. rewrite Hrows, !map_map. intros Hcolumns.
  rewrite <- (map_id sorted) at 1. apply map_ext_in. intros [i j] Hin. simpl. f_equal.
  symmetry. exact (ext_in_map Hcolumns _ Hin).
Qed.

(** * Composition *)

(** Pairs of g and h that meet in the middle are chained; the others are left over. *)
Lemma chain (g h : list (nat * nat)) : exists chains g' h',
  Permutation g (map fst chains ++ g') /\ Permutation h (map snd chains ++ h') /\
  (forall e f, In (e, f) chains -> snd e = fst f) /\
  (forall e, In e g' -> ~ In (snd e) (map fst h')).
Proof.
  induction g as [|e g (chains & g' & h' & Hg & Hh & Hmeet & Hapart)].
  - now exists [], [], h.
  - destruct (in_dec Nat.eq_dec (snd e) (map fst h')) as [Hin|Hout].
    + apply in_map_iff in Hin as (f & Hf & [h'' Hadd%Permutation_Add]%Add_inv).
      exists ((e, f) :: chains), g', h''. simpl. repeat split.
      * now constructor.
      * rewrite Hh, <- Hadd. symmetry. apply Permutation_middle.
      * intros ? ? [[= <- <-]|]; auto.
      * intros x Hx Hin. apply (Hapart x Hx). rewrite <- Hadd. now right.
    + exists chains, (e :: g'), h'. repeat split; auto.
      * rewrite Hg. apply Permutation_middle.
      * intros ? [<-|]; auto.
Qed.

Definition ends (chain : (nat * nat) * (nat * nat)) := (fst (fst chain), snd (snd chain)).

(** The count is the pigeonhole principle on the l points in the middle. *)
Lemma matching_compose n l m g h : matching n l g -> matching l m h -> exists chains g' h',
  Permutation g (map fst chains ++ g') /\ Permutation h (map snd chains ++ h') /\
  (forall e f, In (e, f) chains -> snd e = fst f) /\
  matching n m (map ends chains) /\ length g + length h <= l + length chains.
Proof.
  intros Hg Hh. destruct (chain g h) as (chains & g' & h' & Pg & Ph & Hmeet & Hapart).
  exists chains, g', h'. do 3 (split; [easy|]).
  apply (matching_permutation _ _ _ _ Pg) in Hg. apply (matching_permutation _ _ _ _ Ph) in Hh.
  split.
  - apply matching_prefix in Hg as [Hn _], Hh as [_ Hm].
    unfold matching. rewrite map_map in *. now rewrite map_map.
  - destruct Hg as [_ [Dg Ig]], Hh as [[Dh Ih] _]. rewrite map_app in *.
    replace (map snd (map fst chains)) with (map fst (map snd chains)) in *
      by (rewrite !map_map; apply map_ext_in; intros [e f] H; symmetry; now apply Hmeet).
    assert (H : indices l (map snd g' ++ map fst (map snd chains) ++ map fst h')).
    { apply NoDup_app in Dg as (_ & Dg & Hdisjoint). apply incl_app_inv in Ig as [_ Ig].
      split; [|now apply incl_app]. apply NoDup_app. repeat split; auto.
      intros k Hk [Hin|Hin]%in_app_or; [now apply (Hdisjoint k)|].
      apply in_map_iff in Hk as (e & <- & He). now apply (Hapart e). }
    apply indices_length in H. rewrite (Permutation_length Pg), (Permutation_length Ph).
    rewrite !app_length, !map_length in *. lia.
Qed.
