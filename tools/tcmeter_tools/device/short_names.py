"""Gives the firmware's inner names short ones, shared wherever two can never meet.

MicroPython keeps every name that it has ever loaded in the heap, and searches them all for each
name of the next module. Full-word names would cost a tenth of a Pico's heap and of a key's delay.
Lines keep their numbers, so a traceback still leads to the source.
"""

import array
import ast
import builtins
import functools
import io
import itertools
import os
import re
import string
import tokenize
from collections.abc import Iterable, Iterator, Mapping

# MicroPython's own attributes and keywords, which the firmware's may happen to share. A test holds
# the rest against each port's stubs.
_LIKE_MICROPYTHONS = (builtins, os, str, bytearray, list, dict, set, range, array.array, io.FileIO)
_STOCK = {name for each in _LIKE_MICROPYTHONS for name in dir(each)} | {
    *("self", "args", "key", "reverse", "default", "name", "collect", "decode", "encode"),
    *("load", "text", "line", "fill", "rect", "pixel", "feed", "datetime", "time", "pack"),
    *("micropython", "const", "viper", "ptr8", "ptr32", "uint"),
    *("alarm", "columns", "lines", "width"),
}
_LONGEST_SHARED_BYTES = 10  # MicroPython, MICROPY_ALLOC_PARSE_INTERN_STRING_LEN
_KEY = re.compile(r"[a-z]+_\w+", re.ASCII)


def shorten(texts: Mapping[str, bytes], kept: Iterable[str]) -> dict[str, bytes]:
    """The modules, by their paths, with every inner name replaced but those that are `kept`."""
    short = choose(texts, kept)
    return {path: _replace(text.decode(), short).encode() for path, text in texts.items()}


def share_strings(text: bytes) -> bytes:
    """The module, with a last line that makes names of its short strings and its keys.

    Any other string, and a short one inside a tuple, takes 32 bytes or more wherever it stands.
    """
    strings = sorted(set(_strings(ast.parse(text))))
    short = [ascii(each) for each in strings if len(each.encode()) <= _LONGEST_SHARED_BYTES]
    keys = [each for each in strings if _KEY.fullmatch(each) and ascii(each) not in short]
    return text + f"\nlambda: [{', '.join(short + keys)}]\n".encode()


def words(text: bytes) -> set[str]:
    """The names that a module defines or uses."""
    return {token.string for token in _names(text.decode())}


def choose(texts: Mapping[str, bytes], kept: Iterable[str]) -> dict[str, str]:
    trees = {path: ast.parse(text) for path, text in texts.items()}
    used = {path: words(text) for path, text in texts.items()}
    fixed = {*kept, *_STOCK, *re.findall(r"\w+", " ".join(texts))}
    inner: set[str] = set()
    for tree in trees.values():
        inner.update(name for name in _defined(tree) if not name.startswith("__"))
        fixed.update(_spelt_out(tree))
    inner -= fixed
    # Two names meet if one module has both, or if one class does by inheritance.
    groups = [
        inner & {name for other in _ancestry(path, trees) for name in used[other]} for path in trees
    ]
    taken = fixed.union(*used.values())
    pairs = itertools.product(string.ascii_letters, string.digits)
    supply = [name for name in map("".join, pairs) if name not in taken]
    short: dict[str, str] = {}
    for name in sorted(inner, key=lambda name: (-sum(name in each for each in groups), name)):
        near = {short.get(other) for group in groups if name in group for other in group}
        short[name] = next(candidate for candidate in supply if candidate not in near)
    return short


def _defined(tree: ast.Module) -> Iterator[str]:
    """What reaches the board by name. Local variables and private constants never do."""
    for node in ast.walk(tree):
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            yield node.name
        elif isinstance(node, ast.arg):
            yield node.arg
        elif isinstance(node, ast.Attribute) and isinstance(node.ctx, ast.Store):
            yield node.attr
        if isinstance(node, ast.Module | ast.ClassDef):
            for statement in node.body:
                if isinstance(statement, ast.Assign | ast.AnnAssign):
                    yield from (
                        each.id
                        for each in ast.walk(statement)
                        if isinstance(each, ast.Name) and isinstance(each.ctx, ast.Store)
                    )


def _spelt_out(tree: ast.Module) -> Iterator[str]:
    """Names that must stay: strings, which may be looked up, fields, and private constants."""
    for text in _strings(tree):
        yield from (text, *re.findall(r"(?:\{|%\()(\w+)", text))  # the fields of a format too
    for node in ast.walk(tree):
        match node:
            case ast.FormattedValue(value):  # before Python 3.12, an f-string is one token
                yield from re.findall(r"\w+", ast.unparse(value))
            case ast.Call(ast.Name("namedtuple"), [_, ast.Constant(str(fields))]):
                yield from fields.split()
            case ast.Assign([ast.Name(name)], ast.Call(ast.Name("const"))) if name[0] == "_":
                yield name


def _strings(node: ast.AST) -> Iterator[str]:
    """Those that reach the board."""
    match node:
        case ast.Expr(ast.Constant()) | ast.If(ast.Constant(False), _, []):
            return  # a docstring, or what only the type checker reads
        case ast.Constant(str(text)):
            yield text
    hints = getattr(node, "annotation", None), getattr(node, "returns", None)
    for child in ast.iter_child_nodes(node):
        if child not in hints:
            yield from _strings(child)


def _ancestry(path: str, trees: Mapping[str, ast.Module]) -> set[str]:
    """A module, and those that define a class of the same name as a base of one of its own."""
    found, waiting = set(), [path]
    while waiting:
        found.add(current := waiting.pop())
        bases = {
            ast.unparse(base).rpartition(".")[2]
            for node in _classes(trees[current])
            for base in node.bases
        }
        waiting += [
            other
            for other, tree in trees.items()
            if other not in found and any(node.name in bases for node in _classes(tree))
        ]
    return found


def _classes(tree: ast.Module) -> Iterator[ast.ClassDef]:
    return (node for node in tree.body if isinstance(node, ast.ClassDef))


@functools.cache
def _names(text: str) -> list[tokenize.TokenInfo]:
    tokens = tokenize.generate_tokens(io.StringIO(text).readline)
    return [token for token in tokens if token.type == tokenize.NAME]


def _replace(text: str, short: Mapping[str, str]) -> str:
    lines = text.split("\n")
    for token in reversed(_names(text)):
        (row, start), (_, end) = token.start, token.end
        line = lines[row - 1]
        lines[row - 1] = line[:start] + short.get(token.string, token.string) + line[end:]
    return "\n".join(lines)
