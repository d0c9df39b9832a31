(* Calls the extracted model, and computes nothing itself.

   A request is a function's name and then its arguments, separated by white space. A list is
   its length and then its items; a matrix is n, m and then its entries by rows. Sizes and
   indices are decimal. A rational is a numerator and a denominator in binary, such as -101 10.
   The answer is one line of JSON, in which a rational is a pair of such strings. *)

open Model

let rec nat_of_int n = if n = 0 then O else S (nat_of_int (n - 1))
let rec int_of_nat = function O -> 0 | S n -> 1 + int_of_nat n

let word () = Scanf.scanf " %s" Fun.id
let read_int () = int_of_string (word ())
let read_nat () = nat_of_int (read_int ())
let read_list read = Array.to_list (Array.init (read_int ()) (fun _ -> read ()))

let positive_of_bits bits =
  let push n = function '0' -> XO n | '1' -> XI n | _ -> failwith ("not binary: " ^ bits) in
  match Stdlib.List.of_seq (String.to_seq bits) with
  | '1' :: rest -> Stdlib.List.fold_left push XH rest
  | _ -> failwith ("not positive: " ^ bits)

let read_rational () =
  let qnum = match String.split_on_char '-' (word ()) with
    | ["0"] -> Z0
    | [bits] -> Zpos (positive_of_bits bits)
    | [""; bits] -> Zneg (positive_of_bits bits)
    | _ -> failwith "not an integer" in
  { qnum; qden = positive_of_bits (word ()) }

let read_cost () =
  let i = read_nat () in
  let j = read_nat () in
  ((i, j), read_rational ())

let on_matrix f =
  let n = read_int () in
  let m = read_int () in
  let rows = Array.init n (fun _ -> Array.init m (fun _ -> read_rational ())) in
  f (nat_of_int n) (nat_of_int m) (fun i j -> rows.(int_of_nat i).(int_of_nat j))

let print_list print items =
  print_char '[';
  Stdlib.List.iteri (fun k item -> if k > 0 then print_char ','; print item) items;
  print_char ']'

let print_nat n = print_int (int_of_nat n)
let print_assignment_sets = print_list (print_list (fun (i, j) -> print_list print_nat [i; j]))

let rec print_positive = function
  | XH -> print_char '1'
  | XO n -> print_positive n; print_char '0'
  | XI n -> print_positive n; print_char '1'

let print_rational { qnum; qden } =
  print_string "[\"";
  (match qnum with
   | Z0 -> print_char '0'
   | Zpos n -> print_positive n
   | Zneg n -> print_char '-'; print_positive n);
  print_string "\",\"";
  print_positive qden;
  print_string "\"]"

let answer = function
  | "permutations" -> print_list (print_list print_nat) (permutations (read_nat ()))
  | "assignment_sets" ->
      let n = read_nat () in
      print_assignment_sets (assignment_sets n (read_nat ()))
  | "gospa_power" ->
      let cp = read_rational () in
      let alpha = read_rational () in
      print_rational (on_matrix (gospa_power cp alpha))
  | "ospa_power" -> print_rational (on_matrix (ospa_power (read_rational ())))
  | "assignments_power" -> print_rational (on_matrix (assignments_power (read_rational ())))
  | "optimal_assignments" ->
      print_assignment_sets (on_matrix (optimal_assignments (read_rational ())))
  | "dual_bound" ->
      let costs = read_list read_cost in
      let half = read_rational () in
      let a = read_list read_rational in
      print_rational (dual_bound costs half a (read_list read_rational))
  | name -> failwith ("no such function: " ^ name)

let () = answer (word ()); print_newline ()
