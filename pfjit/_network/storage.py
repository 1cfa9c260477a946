"""The three ways in which a network holds its links. Only type checkers import this module."""

from pfjit._network.link_list import LinkList
from pfjit._network.link_matrix import LinkMatrix
from pfjit._network.link_vectors import LinkVectors

Storage = LinkList | LinkMatrix | LinkVectors
