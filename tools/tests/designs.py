"""Small foundations for the tests of the limit states."""

from models import LAYERS

ELASTIC = {"modulus": 1.5e5, "poisson": 0.3}
GRAVEL = LAYERS[2] | {"thickness": 30}
JAPAN, EC7 = {"name": "japan"}, {"name": "ec7"}


def sand(thickness, blows, **more):
    return {"thickness": thickness, "soil": "sand", "unit_weight": 18, "n_value": blows} | ELASTIC | more


def clay(thickness, qu, **more):
    return {"thickness": thickness, "soil": "clay", "unit_weight": 16, "qu": qu} | ELASTIC | more


def raft(layers, pressure, size=14, depth=1, water=1, **more):
    ground = {"layers": layers, "foundation_depth": depth, "water_depth": water, "base": "rigid"}
    plate = {"x": [0, size], "y": [0, size], "spacing": size / 7, "thickness": 1.2, "modulus": 2.5e7}
    model = {"analysis": "raft", "ground": ground, "raft": plate, "loads": [{"pressure": pressure}]}
    return model | {"limits": {"settlement": 0.05}} | more


def cap(layers, force, length, count=2, apart=2.5, **more):
    """It stands clear of the ground, on count × count piles."""
    size = apart * count
    model = raft(layers, force / size**2, size, depth=0, water=0, **more)
    model["raft"]["contact"] = False
    model["piles"] = [{"x": apart * (i + 0.5), "y": apart * (j + 0.5)} for i in range(count) for j in range(count)]
    model["pile_defaults"] = {"diameter": 1, "length": length, "modulus": 2.5e7, "installation": "cast_in_place"}
    return model
