"""Delivers a network that a command has made: its summary, its file and its picture."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Self

from pfjit._cli.common.command import describe_weights, tell
from pfjit._cli.common.output import Output
from pfjit._cli.common.pictures import Picture

if TYPE_CHECKING:
    from pfjit import Network


@dataclass(frozen=True)
class Result:
    """The options `options.writing` and `pictures.of_network`."""

    output: Output
    picture: Picture | None

    @classmethod
    def take(cls, keywords: dict[str, Any]) -> Self:
        """Take the options out of a command's keywords, and check them at once."""
        return cls(Output.take(keywords), Picture.take(keywords))

    def deliver(self, network: "Network", title: str, summary: str | None = None) -> None:
        """Write the network before its picture, so that a fault there does not lose the work."""
        meaning = describe_weights(network.similarity)
        tell(summary or f"{title}: {network._describe_size()}, with weights as {meaning}.")
        self.output.write(network)
        if self.picture:
            self.picture.save(network, title)
