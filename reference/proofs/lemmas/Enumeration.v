(** The enumerators list every permutation and every assignment set, each once. *)

From Coq Require Import Lia Sorted.
From Gospa Require Import Definitions Model Lists Matchings.
Local Open Scope nat_scope.

Lemma in_remove_iff (a j : nat) l : In a (remove Nat.eq_dec j l) <-> In a l /\ a <> j.
Proof. split; [apply in_remove|intros []; now apply in_in_remove]. Qed.

Lemma NoDup_without j l : NoDup l -> NoDup (remove Nat.eq_dec j l).
Proof.
  induction 1; simpl; [constructor|]. destruct Nat.eq_dec; [easy|].
  constructor; [rewrite in_remove_iff; tauto|easy].
Qed.

Lemma draw j l pool :
  NoDup (j :: l) /\ incl (j :: l) pool <->
  In j pool /\ NoDup l /\ incl l (remove Nat.eq_dec j pool).
Proof.
  rewrite NoDup_cons_iff. unfold incl. setoid_rewrite in_remove_iff. simpl. split.
  - intros [[Hj Hl] H]. repeat split; auto. now intros ->.
  - intros (Hj & Hl & H). repeat split; auto.
    + now intros [_ ?]%H.
    + now intros a [<-|[? _]%H].
Qed.

(** Both enumerators choose a head from a pool, and then a tail. *)
Section Branches.
  Context {A : Type} (head : nat -> A) (tails : nat -> list (list A)).
  Let branches := flat_map (fun j => map (cons (head j)) (tails j)).

  Lemma in_branches l pool :
    In l (branches pool) <-> exists j t, l = head j :: t /\ In j pool /\ In t (tails j).
  Proof.
    unfold branches. rewrite in_flat_map. setoid_rewrite in_map_iff. split.
    - intros (j & ? & t & <- & ?). eauto.
    - intros (j & t & -> & ? & ?). eauto.
  Qed.

  Lemma NoDup_branches pool : (forall j k, head j = head k -> j = k) ->
    (forall j, NoDup (tails j)) -> NoDup pool -> NoDup (branches pool).
  Proof.
    intros Hhead. apply (NoDup_joined (fun j => cons (head j))). now intros ? ? ? ? [= ?%Hhead].
  Qed.
End Branches.

(** * Permutations *)

Lemma in_arrangements k : forall pool l,
  In l (arrangements k pool) <-> length l = k /\ NoDup l /\ incl l pool.
Proof.
  induction k as [|k IH]; intros pool l; simpl.
  - split; [intros [<-|[]]; now repeat constructor|]. destruct l; [auto|easy].
  - rewrite (in_branches (fun j => j)). split.
    + intros (j & t & -> & Hj & [<- Ht]%IH). now rewrite draw.
    + destruct l as [|j t]; [easy|]. rewrite draw. intros ([= Hk] & Hj & Ht).
      exists j, t. now rewrite IH.
Qed.

Lemma permutations_complete n pi : In pi (permutations n) <-> is_permutation n pi.
Proof. rewrite is_permutation_iff. apply in_arrangements. Qed.

Lemma permutations_distinct n : NoDup (permutations n).
Proof.
  unfold permutations. generalize (seq_NoDup n 0). generalize (seq 0 n).
  induction n as [|n IH]; intros pool Hpool; simpl; [now repeat constructor|].
  apply (NoDup_branches (fun j => j)); auto using NoDup_without.
Qed.

Lemma minimum_permutations f n : is_minimum (is_permutation n) f (minimum f (permutations n)).
Proof.
  unfold is_minimum. setoid_rewrite <- permutations_complete. apply minimum_spec. intros H.
  apply (in_nil (a := seq 0 n)). rewrite <- H. apply permutations_complete, Permutation_refl.
Qed.

(** * Assignment sets *)

Lemma assign_sound rows : forall columns g, In g (assign rows columns) ->
  incl (map fst g) rows /\ NoDup (map snd g) /\ incl (map snd g) columns.
Proof.
  induction rows as [|i rows IH]; intros columns g; simpl.
  - intros [<-|[]]. now repeat constructor.
  - intros [[Hrows H]%IH|H]%in_app_or; [auto with datatypes|].
    apply (in_branches (pair i)) in H as (j & t & -> & Hj & [Hrows Ht]%IH). simpl.
    rewrite draw. auto with datatypes.
Qed.

Definition by_row (e f : nat * nat) : Prop := fst e < fst f.

Lemma assign_sorted n : forall start columns g,
  In g (assign (seq start n) columns) -> StronglySorted by_row g.
Proof.
  induction n as [|n IH]; intros start columns g; simpl.
  - intros [<-|[]]. constructor.
  - intros [H|H]%in_app_or; [eauto|].
    apply (in_branches (pair start)) in H as (j & t & -> & _ & Ht). constructor; [eauto|].
    apply assign_sound in Ht as [Hrows _]. apply Forall_forall.
    intros e He%(in_map fst)%Hrows%in_seq. apply He.
Qed.

Lemma sorted_distinct g : StronglySorted by_row g -> NoDup (map fst g).
Proof.
  induction 1 as [|e g _ IH He]; simpl; constructor; [|easy]. rewrite Forall_forall in He.
  intros (f & Heq & Hf%He)%in_map_iff. unfold by_row in Hf. lia.
Qed.

Lemma sorted_unique g : StronglySorted by_row g ->
  forall h, StronglySorted by_row h -> Permutation g h -> g = h.
Proof.
  induction 1 as [|e g _ IH He]; intros h Hh Hperm; [now apply Permutation_nil in Hperm|].
  destruct Hh as [|f h Hh Hf]; [now apply Permutation_sym, Permutation_nil in Hperm|].
  rewrite Forall_forall in He, Hf. assert (e = f) as <-.
  { destruct (Permutation_in e Hperm) as [|H1%Hf]; [now left|easy|].
    destruct (Permutation_in f (Permutation_sym Hperm)) as [|H2%He]; [now left|easy|].
    unfold by_row in *. lia. }
  f_equal. eauto using Permutation_cons_inv.
Qed.

Lemma assign_complete rows : forall columns g,
  NoDup (map fst g) -> incl (map fst g) rows -> NoDup (map snd g) /\ incl (map snd g) columns ->
  exists listed, In listed (assign rows columns) /\ Permutation g listed.
Proof.
  induction rows as [|i rows IH]; intros columns g Hdistinct Hrows Hcolumns; simpl.
  - apply incl_l_nil, map_eq_nil in Hrows as ->. eauto.
  - destruct (in_dec Nat.eq_dec i (map fst g)) as [Hin|Hout].
    + apply in_map_iff in Hin as ([i' j] & [= ->] & [t Ht%Permutation_Add]%Add_inv).
      unfold incl in Hrows, Hcolumns. setoid_rewrite <- Ht in Hrows.
      setoid_rewrite <- Ht in Hcolumns. rewrite <- Ht in Hdistinct.
      apply (draw j) in Hcolumns as [Hj Hcolumns].
      apply NoDup_cons_iff in Hdistinct as [Hi Hdistinct].
      destruct (IH (remove Nat.eq_dec j columns) t) as (listed & Hlisted & Hperm); auto.
      { intros k Hk. destruct (Hrows k) as [<-|]; [now right|easy..]. }
      exists ((i, j) :: listed). split; [|now rewrite <- Ht, Hperm].
      apply in_or_app. right. apply (in_branches (pair i)). eauto.
    + destruct (IH columns g) as (listed & Hlisted & Hperm); eauto using in_or_app.
      intros k Hk. now destruct (Hrows k Hk) as [<-|].
Qed.

Lemma assignment_sets_sound n m g : In g (assignment_sets n m) -> is_assignment_set n m g.
Proof.
  intros H. apply matching_iff. pose proof (sorted_distinct _ (assign_sorted _ _ _ _ H)).
  apply assign_sound in H. now repeat split.
Qed.

Lemma assignment_sets_complete n m g : is_assignment_set n m g ->
  exists! listed, In listed (assignment_sets n m) /\ Permutation g listed.
Proof.
  intros [[Hdistinct Hrows] Hcolumns]%matching_iff.
  destruct (assign_complete _ _ _ Hdistinct Hrows Hcolumns) as (listed & Hin & Hperm).
  exists listed. split; [easy|]. intros other [Hin' Hperm'].
  apply sorted_unique; eauto using assign_sorted. now rewrite <- Hperm.
Qed.

Lemma assignment_sets_distinct n m : NoDup (assignment_sets n m).
Proof.
  unfold assignment_sets. generalize (seq_NoDup m 0). generalize (seq 0 m).
  induction (seq_NoDup n 0) as [|i rows Hi _ IH]; intros columns Hcolumns; simpl.
  - now repeat constructor.
  - apply NoDup_app. repeat split; [auto| |].
    + apply (NoDup_branches (pair i)); auto using NoDup_without. congruence.
    + intros g [Hrows _]%assign_sound (j & t & -> & _)%(in_branches (pair i)).
      apply Hi, Hrows. now left.
Qed.
