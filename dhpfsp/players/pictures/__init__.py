"""The pictures in a player. They draw what they are given, and decide nothing."""
