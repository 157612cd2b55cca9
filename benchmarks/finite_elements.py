"""The slide's plate in scikit-fem, with nine-node elements: a peer for speed, and a check of the figures."""

from typing import Any

import numpy as np
import skfem
from numpy.polynomial import legendre
from scipy import sparse
from scipy.sparse.linalg import splu
from skfem.helpers import ddot, dot, grad, sym_grad, trace

from configurator.mechanics.contacts import Array
from configurator.mechanics.plate import SHEAR_FACTOR, TERMS, Plate


def flexibility(plate: Plate, along: int, across: int) -> Array:
    """As `Edges.flexibility`, on so many elements. Both counts are multiples of four, for the middle half."""
    x, y = plate.length_mm / 2, plate.span_mm / 2
    mesh = skfem.MeshQuad.init_tensor(np.linspace(-x, x, along + 1), np.linspace(-y, y, across + 1))
    plane = skfem.ElementVector(skfem.ElementQuad2())
    element = plane * skfem.ElementQuad2() * plane
    sides = [mesh.facets_satisfying(lambda at, own=own: np.isclose(at[1], own)) for own in (-y, y)]
    stiffness = _sheet(plate).assemble(skfem.Basis(mesh, element, intorder=4))
    stiffness += _bars(plate).assemble(skfem.FacetBasis(mesh, element, facets=np.concatenate(sides)))
    forces = np.vstack(
        [_on_edge(plate, skfem.FacetBasis(mesh, element, facets=s, intorder=12)) for s in sides]
    )
    middle = mesh.elements_satisfying(lambda at: (abs(at[0]) < x / 2) & (abs(at[1]) < y / 2))
    held = sparse.csr_matrix(_rigid_motions(skfem.Basis(mesh, element, elements=middle, intorder=4)))
    system = splu(sparse.bmat([[stiffness, held.T], [held, None]], "csc"))
    solved = system.solve(np.vstack([forces.T, np.zeros((6, len(forces)))]))
    return np.asarray(forces @ solved[:-6])


def _sheet(plate: Plate) -> Any:
    h, nu = plate.thickness_mm, plate.poisson

    def plane_stress(one: Any, other: Any) -> Any:
        a, b = sym_grad(one), sym_grad(other)
        return plate.modulus / (1 - nu**2) * ((1 - nu) * ddot(a, b) + nu * trace(a) * trace(b))

    def energy(u: Any, w: Any, turn: Any, du: Any, dw: Any, dturn: Any, _at: Any) -> Any:
        shear = SHEAR_FACTOR * plate.modulus / (2 + 2 * nu) * dot(grad(w) + turn, grad(dw) + dturn)
        return h * (plane_stress(u, du) + shear) + h**3 / 12 * plane_stress(turn, dturn)

    return skfem.BilinearForm(energy)


def _bars(plate: Plate) -> Any:
    (width, height, modulus), e = plate.bar, plate.depth_mm

    def energy(u: Any, _w: Any, turn: Any, du: Any, _dw: Any, dturn: Any, _at: Any) -> Any:
        bend, dbend = grad(turn)[0, 0], grad(dturn)[0, 0]
        stretch = (grad(u)[0, 0] - e * bend) * (grad(du)[0, 0] - e * dbend)
        return modulus * width * height * (stretch + height**2 / 12 * bend * dbend)

    return skfem.BilinearForm(energy)


def _on_edge(plate: Plate, edge: Any) -> Array:
    """The Legendre coefficients of the roller line's movement along y, and then along z."""
    shapes = legendre.legvander(2 * np.asarray(edge.global_coordinates())[0] / plate.length_mm, TERMS[0] - 1)
    weighted = shapes * (2 * np.arange(TERMS[0]) + 1) / plate.length_mm * edge.dx[:, :, None]
    found = np.zeros((edge.N, 2, TERMS[0]))
    for (u, w, turn), unknowns in zip(edge.basis, edge.element_dofs, strict=True):
        moves = np.array([u[1] - plate.depth_mm * turn[1], np.asarray(w)])
        np.add.at(found, unknowns, np.einsum("dfq,fqk->fdk", moves, weighted))
    return found.reshape(edge.N, -1).T


def _rigid_motions(patch: Any) -> Array:
    fits = (
        lambda u, w, turn, at: u[0],
        lambda u, w, turn, at: u[1],
        lambda u, w, turn, at: 1.0 * w,
        lambda u, w, turn, at: w * at.x[0],
        lambda u, w, turn, at: w * at.x[1],
        lambda u, w, turn, at: u[1] * at.x[0] - u[0] * at.x[1],
    )
    return np.array([skfem.LinearForm(fit).assemble(patch) for fit in fits])
