"""SOAP (Vyas and others, 2024): Adam in the eigenbasis of Shampoo's preconditioner."""

from collections.abc import Iterable

import torch
from torch import Tensor

MOMENTUM = 0.95
# The decay of the squared gradients, and of their covariances.
MEMORY = 0.99
# The steps between updates of the eigenbases.
REFRESH = 80
# The steps between updates of the covariances.
SAMPLING = 6


class Soap:
    """Treats each parameter as a matrix with one row for each output channel."""

    def __init__(self, parameters: Iterable[Tensor]) -> None:
        self.parameters = list(parameters)
        self.states = [_State(_matrix(parameter.detach())) for parameter in self.parameters]
        self.steps = 0

    @torch.no_grad()
    def step(self, rate: float, decay: float) -> None:
        """Moves the parameters along their gradients, and clears those."""
        self.steps += 1
        debias = (1 - MEMORY**self.steps) ** 0.5 / (1 - MOMENTUM**self.steps)
        for parameter, state in zip(self.parameters, self.states, strict=True):
            gradient = _matrix(parameter.grad)
            if self.steps < REFRESH or self.steps % SAMPLING == 0:
                state.observe(gradient)
            if self.steps in (1, 10, 30) or self.steps % REFRESH == 0:
                state.refresh()
            _matrix(parameter).mul_(1 - rate * decay)
            _matrix(parameter).sub_(state.direction(gradient), alpha=rate * debias)
            parameter.grad = None


def _matrix(tensor: Tensor) -> Tensor:
    """A view of a bias, or of weights that are stored with their channels last."""
    if tensor.dim() == 1:
        return tensor[:, None]
    return tensor.permute(0, 2, 3, 1).view(len(tensor), -1)


class _State:
    def __init__(self, matrix: Tensor) -> None:
        # The moments are kept in the eigenbasis.
        self.mean = torch.zeros_like(matrix)
        self.square = torch.zeros_like(matrix)
        self.covariances = [torch.zeros(side, side) for side in matrix.shape]
        self.bases = [torch.eye(side) for side in matrix.shape]
        self.rounded_bases = [basis.bfloat16() for basis in self.bases]

    def observe(self, gradient: Tensor) -> None:
        for covariance, rows in zip(self.covariances, [gradient, gradient.T], strict=True):
            covariance.addmm_(rows, rows.T, beta=MEMORY, alpha=1 - MEMORY)

    def refresh(self) -> None:
        """One step of orthogonal iteration, with the largest eigenvalues first."""
        mean = self.bases[0] @ self.mean @ self.bases[1].T
        for axis, covariance in enumerate(self.covariances):
            product = covariance @ self.bases[axis]
            order = (self.bases[axis] * product).sum(0).argsort(descending=True)
            self.bases[axis] = torch.linalg.qr(product[:, order]).Q
            self.square = self.square.index_select(axis, order)
        self.mean = self.bases[0].T @ mean @ self.bases[1]
        self.rounded_bases = [basis.bfloat16().contiguous() for basis in self.bases]

    def direction(self, gradient: Tensor) -> Tensor:
        left, right = self.rounded_bases
        rotated = (left.T @ gradient.bfloat16() @ right).float()
        self.mean.lerp_(rotated, 1 - MOMENTUM)
        self.square.lerp_(rotated.square_(), 1 - MEMORY)
        return left @ (self.mean / self.square.sqrt().add_(1e-12)).bfloat16() @ right.T
