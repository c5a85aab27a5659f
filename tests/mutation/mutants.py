"""Compiles a module with a switch on each of its deciding conditions.

With every switch off the module behaves as written, and notes each mutant that would have decided otherwise.
Only a test in which that happened can kill the mutant, so no other is run against it.
"""

import ast
import operator
import sys
from collections import Counter
from importlib import import_module
from importlib.machinery import PathFinder, SourceFileLoader

EDGES = {ast.Lt: ("lt", "le"), ast.LtE: ("le", "lt"), ast.Gt: ("gt", "ge"), ast.GtE: ("ge", "gt")}
OPPOSITES = {"all": any, "any": all, "min": max, "max": min}
FILTERS = ("filter", "exclude", "Q")


class Switches:
    """What the compiled code calls."""

    def __init__(self):
        self.on = None
        self.noted = set()

    def choose(self, name, written, mutated, differs=True):
        if differs:
            self.noted.add(name)
        return mutated if name == self.on else written

    def force(self, name, value, to):
        return self.choose(name, value, to, differs=bool(value) != to)

    def edge(self, name, left, right, written, mutated):
        one, other = getattr(operator, written)(left, right), getattr(operator, mutated)(left, right)
        return self.choose(name, one, other, differs=one != other)

    def opposite(self, name, function):
        return self.choose(name, function, OPPOSITES[function.__name__])

    def invert(self, name, value):
        return self.choose(name, ~value, value)

    def join(self, names, left, right, how):
        whole = getattr(operator, how)(left, right)
        whole_or_right = self.choose(names[0], whole, right, differs=whole != right)
        return self.choose(names[1], whole_or_right, left, differs=whole != left)

    def keyword(self, name, pair):
        return self.choose(name, pair, {})

    def argument(self, name, value):
        return self.choose(name, [value], [])


SWITCHES = Switches()


def _switch(method, *arguments):
    function = ast.Attribute(ast.Name("__switches__", ast.Load()), method, ast.Load())
    return ast.Call(function, [a if isinstance(a, ast.AST) else ast.Constant(a) for a in arguments], [])


def _is_a_test(node):
    if isinstance(node, ast.BoolOp):
        return _is_a_test(node.values[-1])
    return isinstance(node, ast.Compare) or (isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.Not))


class Wiring(ast.NodeTransformer):
    """Names each mutant by its function and its text, so that the name outlasts edits around it."""

    def __init__(self, module):
        self.module, self.scope, self.lines, self.seen = module, [], {}, Counter()

    def name(self, node, change):
        name = f"{self.module}.{'.'.join(self.scope)}: {ast.unparse(node)[:120]} -> {change}"
        self.seen[name] += 1
        name += f" ({self.seen[name]})" if self.seen[name] > 1 else ""
        self.lines[name] = node.lineno
        return name

    def visit_Module(self, node):
        for each in node.body:
            if isinstance(each, ast.FunctionDef | ast.ClassDef):
                self.visit(each)
        return node

    def visit_ClassDef(self, node):
        self.scope.append(node.name)
        self.visit_Module(node)
        self.scope.pop()
        return node

    def visit_FunctionDef(self, node):
        self.scope.append(node.name)
        node.body = [self.visit(each) for each in node.body]
        self.scope.pop()
        return node

    def visit_AnnAssign(self, node):
        node.value = node.value and self.visit(node.value)
        return node

    def visit_JoinedStr(self, node):
        """Wording decides nothing."""
        return node

    def condition(self, node, values=(True, False), is_a_test=True):
        """Forced to each of the values. Each part of an `and` or an `or` is dropped in turn."""
        if isinstance(node, ast.BoolOp):
            neutral = isinstance(node.op, ast.And)
            values = [value for value in values if value != neutral]
        names = {value: self.name(node, value) for value in values}
        if isinstance(node, ast.BoolOp):
            *first, last = node.values
            node.values = [self.condition(each, [neutral]) for each in first]
            node.values.append(self.condition(last, [neutral]) if is_a_test else self.visit(last))
        elif isinstance(node, ast.Compare):
            node = self.comparison(node)
        elif _is_a_test(node):
            node.operand = self.condition(node.operand, [])
        else:
            node = self.visit(node)
        for value, name in names.items():
            node = _switch("force", name, node, value)
        return node

    def comparison(self, node):
        if len(node.ops) > 1 or type(node.ops[0]) not in EDGES:
            return self.generic_visit(node)
        name = self.name(node, "other edge")
        sides = self.visit(node.left), self.visit(node.comparators[0])
        return _switch("edge", name, *sides, *EDGES[type(node.ops[0])])

    def visit_If(self, node):
        test, node.test = self.condition(node.test), ast.Constant(None)
        self.generic_visit(node)
        node.test = test
        return node

    visit_IfExp = visit_If

    def visit_comprehension(self, node):
        node.iter, node.ifs = self.visit(node.iter), [self.condition(each) for each in node.ifs]
        return node

    def visit_Compare(self, node):
        return self.condition(node)

    def visit_BoolOp(self, node):
        return self.condition(node) if _is_a_test(node) else self.condition(node, [], is_a_test=False)

    def visit_UnaryOp(self, node):
        if isinstance(node.op, ast.Invert):
            return _switch("invert", self.name(node, "not negated"), self.visit(node.operand))
        return self.condition(node) if _is_a_test(node) else self.generic_visit(node)

    def visit_BinOp(self, node):
        if not isinstance(node.op, ast.BitAnd | ast.BitOr):
            return self.generic_visit(node)
        names = self.name(node.left, "dropped"), self.name(node.right, "dropped")
        how = "and_" if isinstance(node.op, ast.BitAnd) else "or_"
        return _switch("join", names, self.visit(node.left), self.visit(node.right), how)

    def visit_Call(self, node):
        called = getattr(node.func, "attr", None) or getattr(node.func, "id", None)
        if called == "isinstance":
            return node
        if isinstance(node.func, ast.Name) and called in OPPOSITES:
            name = self.name(node, OPPOSITES[called].__name__)
            self.generic_visit(node)
            node.func = _switch("opposite", name, node.func)
            return node
        if called not in FILTERS or (called == "filter" and isinstance(node.func, ast.Name)):
            return self.generic_visit(node)
        node.func = self.visit(node.func)
        node.args = [self.droppable_argument(each) for each in node.args]
        node.keywords = [self.droppable_keyword(each) for each in node.keywords]
        return node

    def droppable_argument(self, node):
        if isinstance(node, ast.Starred):
            return node
        return ast.Starred(_switch("argument", self.name(node, "dropped"), self.visit(node)), ast.Load())

    def droppable_keyword(self, node):
        if node.arg is None:
            return node
        name = self.name(node, "dropped")
        pair = ast.Dict([ast.Constant(node.arg)], [self.visit(node.value)])
        return ast.keyword(None, _switch("keyword", name, pair))


def wire(module, source):
    """The module's code, and the line of each of its mutants by name."""
    wiring = Wiring(module)
    tree = ast.fix_missing_locations(wiring.visit(ast.parse(source)))
    return compile(tree, module.replace(".", "/") + ".py", "exec"), wiring.lines


class Importer:
    """Loads these modules with their switches. `mutants` gains the names in each as it is loaded."""

    def __init__(self, modules):
        self.mutants = {module: {} for module in modules}
        # The finder of moved names would otherwise get ahead of this one.
        import_module("records.moved_names")
        sys.meta_path.insert(0, self)

    def find_spec(self, name, path, target=None):
        if name not in self.mutants:
            return None
        spec = PathFinder.find_spec(name, path)
        spec.loader = self
        return spec

    def create_module(self, spec):
        return None

    def exec_module(self, module):
        name = module.__name__
        code, self.mutants[name] = wire(name, SourceFileLoader(name, module.__file__).get_source(name))
        module.__switches__ = SWITCHES
        exec(code, vars(module))
