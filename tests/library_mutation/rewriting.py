"""Rewriting a module so that it holds all its mutants, each behind a switch."""

import ast
import copy
import hashlib
from collections import Counter
from dataclasses import dataclass

import switches

OPERATORS = {
    ast.Lt: "lt",
    ast.LtE: "le",
    ast.Gt: "gt",
    ast.GtE: "ge",
    ast.Add: "add",
    ast.Sub: "sub",
    ast.Mult: "mul",
    ast.Div: "truediv",
    ast.Pow: "pow",
    ast.FloorDiv: "floordiv",
    ast.Mod: "mod",
    ast.LShift: "lshift",
    ast.RShift: "rshift",
    ast.BitAnd: "and_",
    ast.BitOr: "or_",
    ast.BitXor: "xor",
}
NODES = {name: node for node, name in OPERATORS.items()}
OPPOSITES = {"min": "max", "max": "min", "minimum": "maximum", "maximum": "minimum"}


@dataclass(frozen=True)
class Mutant:
    number: int
    function: str  # module:function
    change: str  # Unique within the function. It has no line number, so edits elsewhere keep it.
    line: int
    digest: str  # Of the function's code.

    @property
    def name(self):
        return f"{self.function}: {self.change}"


def rewrite(source, module, first_number):
    """The new source, and its mutants."""
    tree = ast.parse(source)
    rewriter = _Rewriter(module, first_number)
    tree.body = [rewriter.visit(statement) for statement in tree.body]
    tree.body.insert(bool(ast.get_docstring(tree)), ast.parse("import switches").body[0])
    return ast.unparse(ast.fix_missing_locations(tree)) + "\n", rewriter.mutants


class _Rewriter(ast.NodeTransformer):
    """Each method names its mutants before it visits the operands, which that would change."""

    def __init__(self, module, first_number):
        self.module, self.first_number, self.mutants = module, first_number, []
        self.scope, self.digest, self.repeats = [], None, Counter()
        self.context = ""  # The expression or statement around a constant.

    def visit(self, node):
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            return self.definition(node)
        if self.digest is None or isinstance(node, ast.Raise | ast.JoinedStr):
            return node  # Constants of a module, and the words of a message.
        if isinstance(node, ast.Call) and ast.unparse(node.func) == "isinstance":
            return node  # Its | joins types.
        if isinstance(node, ast.expr) and (value := _number(node)) is not None:
            return self.constant(node, value)
        around = self.context
        if isinstance(node, ast.expr | ast.stmt) and not isinstance(node, ast.Tuple | ast.Slice):
            self.context = _text(node)
        result = super().visit(node)
        self.context = around
        return result

    def definition(self, node):
        outermost = self.digest is None
        if outermost:
            self.scope.append(node.name)
            if isinstance(node, ast.FunctionDef):
                self.digest = hashlib.sha256(ast.dump(node).encode()).hexdigest()[:16]
        node.body = [self.visit(statement) for statement in node.body]
        if outermost:
            self.scope.pop()
            self.digest = None
        return node

    def switch(self, name, place, change, *arguments):
        """A call of the switch `name`, for a new mutant."""
        function = f"{self.module}:{'.'.join(self.scope)}"
        self.repeats[function, change] += 1
        if (repeat := self.repeats[function, change]) > 1:
            change += f" #{repeat}"
        number = self.first_number + len(self.mutants)
        self.mutants.append(Mutant(number, function, change, place.lineno, self.digest))
        callee = ast.Attribute(ast.Name("switches"), name)
        return ast.Call(callee, [ast.Constant(number), *arguments], [])

    def visit_AnnAssign(self, node):
        node.value = node.value and self.visit(node.value)
        return node

    def visit_While(self, node):
        if not isinstance(node.test, ast.Constant):  # The compiler must see that True is true.
            node.test = self.visit(node.test)
        node.body = [self.visit(statement) for statement in node.body]
        return node

    def constant(self, node, value):
        other = not value if type(value) is bool else value + 1
        other = 2 * value if type(value) is float and value else other
        change = f"{{{ast.unparse(node)} -> {other!r}}} in {self.context}"
        return self.switch("choose", node, change, node, ast.Constant(other))

    def binary(self, node, operator, left, right, in_place=False):
        name, sign = OPERATORS[type(operator)], "=" * in_place
        symbols = f"{_symbol(name)}{sign} -> {_symbol(switches.BINARY[name])}{sign}"
        change = f"{_text(left, 30)} {{{symbols}}} {_text(right, 30)}"
        return self.switch("i" * in_place + name, node, change, self.visit(left), self.visit(right))

    def visit_BinOp(self, node):
        if type(node.op) not in OPERATORS:
            return self.generic_visit(node)
        return self.binary(node, node.op, node.left, node.right)

    def visit_AugAssign(self, node):
        if type(node.op) not in OPERATORS:
            return self.generic_visit(node)
        value = self.binary(node, node.op, node.target, node.value, in_place=True)
        return ast.Assign([value.args[1]], value, lineno=node.lineno)

    def visit_Compare(self, node):
        sides = [node.left, *node.comparators]
        if len(node.ops) > 1:
            links = [
                ast.copy_location(ast.Compare(copy.deepcopy(left), [operator], [right]), node)
                for left, operator, right in zip(sides, node.ops, sides[1:], strict=False)
            ]
            return self.visit(ast.copy_location(ast.BoolOp(ast.And(), links), node))
        (operator,), change = node.ops, f"{{not}} {_text(node)}"
        if type(operator) in OPERATORS:
            return self.switch("negate", node, change, self.binary(node, operator, *sides))
        return self.switch("negate", node, change, self.generic_visit(node))

    def visit_BoolOp(self, node):
        neutral = isinstance(node.op, ast.And)
        changes = [f"{{{_text(value)} -> {neutral}}}" for value in node.values]
        node.values = [
            self.switch("choose", node, change, self.visit(value), ast.Constant(neutral))
            for value, change in zip(node.values, changes, strict=True)
        ]
        return node

    def visit_UnaryOp(self, node):
        change = f"{{{_text(node)} -> {_text(node.operand, 30)}}}"
        self.generic_visit(node)
        if isinstance(node.op, ast.Not):
            return self.switch("negate", node, change, node)
        return self.switch("choose", node, change, node, node.operand)

    def visit_Call(self, node):
        text, callee = _text(node), ast.unparse(node.func)
        name = callee.rpartition(".")[2]
        self.generic_visit(node)
        if name == "abs":
            return self.switch("choose", node, f"{{no abs}} {text}", node, node.args[0])
        # Both are evaluated, so a call that might use up an iterator is left alone.
        if name in OPPOSITES and (len(node.args) > 1 or callee != name):
            other = copy.deepcopy(node)
            setattr(other.func, "id" if callee == name else "attr", OPPOSITES[name])
            return self.switch("choose", node, f"{{{OPPOSITES[name]}}} {text}", node, other)
        return node

    def jump(self, node, other):
        change = f"{{{_text(node)} -> {_text(other)}}}"
        active = self.switch("choose", node, change, ast.Constant(False), ast.Constant(True))
        return ast.If(active, [other], [node])

    def visit_Break(self, node):
        return self.jump(node, ast.Continue())

    def visit_Continue(self, node):
        return self.jump(node, ast.Pass())  # A break might leave a kernel with nothing to return.


def _symbol(name):
    node, a = NODES[name](), ast.Name("a")
    example = ast.Compare(a, [node], [a]) if isinstance(node, ast.cmpop) else ast.BinOp(a, node, a)
    return ast.unparse(example).split()[1]


def _text(node, most=60):
    text = ast.unparse(node).partition("\n")[0]
    return text if len(text) <= most else f"{text[: most // 2]}...{text[-most // 2 :]}"


def _number(node):
    """The value of an expression such as 1, -0.5, 2**18 or True, and otherwise None."""
    for part in ast.walk(node):
        if isinstance(part, ast.Constant):
            if not isinstance(part.value, int | float):
                return None
        elif not isinstance(part, ast.BinOp | ast.UnaryOp | ast.operator | ast.unaryop):
            return None
    return eval(ast.unparse(node))
