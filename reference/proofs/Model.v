(** The executable model, in exact rational arithmetic. The tests extract it to OCaml and
    compare it with the Python reference. Theorems.v says what each function computes. *)

From Coq Require Import QArith Qminmax.
From Gospa Require Import Definitions.
Local Open Scope Q_scope.

(** Each row in turn stays unassigned or takes one of the columns that are left. *)
Fixpoint assign (rows columns : list nat) : list (list (nat * nat)) :=
  match rows with
  | [] => [[]]
  | i :: rows =>
      assign rows columns ++
      flat_map (fun j => map (cons (i, j)) (assign rows (remove Nat.eq_dec j columns))) columns
  end.
Definition assignment_sets (n m : nat) := assign (seq 0 n) (seq 0 m).

Definition count (n : nat) : Q := inject_Z (Z.of_nat n).

Fixpoint total {A} (f : A -> Q) (l : list A) : Q :=
  match l with [] => 0 | a :: rest => f a + total f rest end.

Definition least {A} (f : A -> Q) (l : list A) : Q :=
  match l with [] => 0 | a :: rest => fold_right Qmin (f a) (map f rest) end.

(** * The p-th powers of the metrics, from cp = c^p and the n by m matrix w i j = d(x_i, y_j)^p *)

Definition ordered_power (cp alpha : Q) (n m : nat) (w : nat -> nat -> Q) : Q :=
  least (fun pi => total (fun i => Qmin (w i (nth i pi O)) cp) (seq 0 n)) (permutations m)
  + cp / alpha * (count m - count n).

Definition gospa_power (cp alpha : Q) (n m : nat) (w : nat -> nat -> Q) : Q :=
  if (n <=? m)%nat then ordered_power cp alpha n m w
  else ordered_power cp alpha m n (fun j i => w i j).

Definition ospa_power (cp : Q) (n m : nat) (w : nat -> nat -> Q) : Q :=
  gospa_power cp 1 n m w / count (Nat.max n m).

Definition price (cp : Q) (n m : nat) (w : nat -> nat -> Q) (gamma : list (nat * nat)) : Q :=
  total (fun '(i, j) => w i j) gamma + cp / 2 * (count n + count m - 2 * count (length gamma)).

Definition assignments_power (cp : Q) (n m : nat) (w : nat -> nat -> Q) : Q :=
  least (price cp n m w) (assignment_sets n m).

Definition optimal_assignments (cp : Q) (n m : nat) (w : nat -> nat -> Q) :=
  let best := assignments_power cp n m w in
  filter (fun gamma => Qeq_bool (price cp n m w gamma) best) (assignment_sets n m).

(** * The certificate checker

    It lowers the untrusted prices a and b until they are feasible, and adds them up. *)

Section Checker.
  Variables (costs : list (nat * nat * Q)) (half : Q) (a b : list Q).

  Definition column_price (j : nat) : Q := Qmin (nth j b 0) half.

  Definition row_price (row : nat) : Q :=
    fold_right
      (fun '(i, j, w) low => if (i =? row)%nat then Qmin (w - column_price j) low else low)
      (Qmin (nth row a 0) half) costs.

  Definition dual_bound : Q :=
    total row_price (seq 0 (length a)) + total column_price (seq 0 (length b)).
End Checker.
