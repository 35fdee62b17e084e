"""What a dossier says of each method, in English and Japanese."""
from typing import Any, Iterator, NamedTuple

from .inputs import Inputs


class Step(NamedTuple):
    en: str
    ja: str
    equation: str = ""
    source: str = ""


CONTACT = Step(
    "The footing is rigid. The pressure is a plane, cut off at zero unless tension is allowed, "
    "and balances the load and both of its moments. The integrals over the plan are exact.",
    "基礎は剛体とする。接地圧は平面分布で、引張を許さない場合は負の部分を 0 とし、荷重とモーメントに釣り合う。積分は厳密に行う。",
    "p = max(0, a + bx + cy),   ∫p dA = V,   ∫p x dA = V·ex,   ∫p y dA = V·ey",
    "Ueda and Fukagawa",
)
MODULUS = Step(
    "The ground is level elastic layers. Where Vs is given, it sets the small-strain modulus.",
    "地盤は水平成層の弾性体とする。Vs がある層は、それから微小ひずみ時のヤング係数を求める。",
    "E₀ = 2 (1 + ν) (γ / g) Vs²",
    "Nakanishi, Eq. 2.1.1-1",
)
STRAIN = Step(
    "Excavation lowers each modulus with the effective stress. Loading lowers it with the vertical strain, "
    "by iteration. The table of layers gives each step.",
    "掘削による有効応力の減少と、載荷による鉛直ひずみに応じて剛性を低下させ、収束まで反復する。各段階の値は地層の表に示す。",
    "E₁ = E₀ (σ′₁ / σ′₀)^0.4,   E = E₁ · 0.01 ε^−0.45,   0.2 ≤ E / E₁ ≤ 1",
    "Nakanishi, Eqs. 2.1.1-2 and -11",
)
GROUND = {
    "layered": Step(
        "The layers are bonded, and their response is exact for each wavenumber k. Every load settles every "
        "point. A layer has one modulus throughout, which on strain-dependent ground understates distortion: "
        "see the finite elements in the second opinion.",
        "層間は完全付着とし、波数 k ごとの厳密解を積分する。すべての荷重がすべての点を沈下させる。剛性は層内で一様とする。" "このため、ひずみ依存の地盤では変形角を過小に評価する（比較計算の有限要素法を参照）。",
        "w(r) = (P / 2π) ∫ F(k) J₀(kr) k dk",
    ),
    "simplified": Step(
        "Each layer is compressed as in a half-space of its own material (Steinbrenner). That can be 10 % low or "
        "twice too high. Piles feel the ground's settlement but cause none, and do not interact.",
        "各層の圧縮量を半無限弾性体の解から求める（Steinbrenner の近似解）。誤差は −10 % から 2 倍程度である。杭どうしの相互作用は考慮しない。",
        "S = Σ [I(zᵢ, νᵢ) − I(zᵢ₋₁, νᵢ)] q B / Eᵢ",
        "Nakanishi, Eqs. 2.1.1-5 to -9",
    ),
    "fem": Step(
        "The ground is a mesh of eight-node bricks on a fixed base. Each has its own modulus.",
        "地盤は底面固定の 8 節点要素でモデル化し、剛性は要素ごとに評価する。",
        "K(E) u = f",
    ),
}
RAFT = Step(
    "The raft is a thin plate, a grillage or rigid. It may lift off, unless tension is allowed. The building "
    "above adds no stiffness. Distortion is the steepest slope between nodes, less the tilt.",
    "ラフトは薄板、格子梁または剛体とし、引張を許さない場合は浮上りを考慮する。上部構造の剛性は見込まない。変形角は節点間の最大勾配から傾斜を除いた値である。",
    "D = E t³ / 12 (1 − ν²)",
)
PILES = Step(
    "Piles are pinned to the raft, and shorten elastically. Unless bonded, shaft and tip slip on springs whose "
    "limits follow from N, qu and the way of installing.",
    "杭頭はピン接合とし、杭の弾性縮みを考慮する。完全付着の場合を除き、周面と先端は N 値、qu、工法で上限が決まるばねとする。",
    "R = Σ τᵢ π d lᵢ + qp Ap",
    "Nakanishi, Tables 2.2.1-1 and -2",
)
OWN = {
    "optimise": Step(
        "The piles are the cheapest found that meet every limit, on the given step. The search does not prove "
        "that none is cheaper. The second opinion and the ranges are of the chosen design, under its own loads.",
        "杭は、すべての制限値を満たす範囲で見つかった最小コストの案である（大域的最適性は保証しない）。比較計算と入力値の幅は、採用案の常時荷重について行う。",
    ),
    "stages": Step(
        "Each stage is solved with its own stiffness, and the stages are summed.",
        "施工段階ごとの剛性で解析し、結果を累加する。",
        source="Nakanishi, §2.1.3",
    ),
    "grid_wall": Step(
        "The practical method takes the walls as one block of an equivalent modulus, from two beam models. "
        "Finite elements model the walls themselves.",
        "実用解析法では、2 つの梁モデルから求めた等価剛性の一様な改良体に置き換える。有限要素法では改良壁をそのままモデル化する。",
        source="Sahara et al.",
    ),
    "lateral": Step(
        "The force is static. The raft's base resists by friction, up to a limit from the vertical analysis. "
        "Piles have fixed heads and nonlinear springs. The ground softens with shear strain.",
        "水平力は静的に与える。ラフト底面の摩擦は鉛直解析から求めた値を上限とする。杭は杭頭固定で非線形ばねに支持され、地盤の剛性はせん断ひずみに応じて低下する。",
        "G / G₀ = 1 / (1 + γ / γ₅₀),   H(raft) ≤ μ W(raft)",
        "Nakanishi, chapter 4",
    ),
    "downdrag": Step(
        "Friction drags the pile down above the neutral point and holds it below. That point is given, or solved "
        "for from the ground's settlement. The coefficients are the paper's unless the inputs set them.",
        "中立点より上では負の摩擦力、下では正の摩擦力が作用する。中立点は入力値とするか、地盤沈下から求める。係数は入力がなければ論文の値とする。",
        "N(z) = P + π d ∫ f dz;   f = (3 + N/5) tf/m² in sand and qu/2 in clay, or f = α σ′",
        "Inoue, Eqs. 5, 6 and 10",
    ),
    "driving": Step(
        "The allowable load follows from the blow's energy F, the set S and the rebound K, in m: by Hiley's "
        "formula, and by that of the building code.",
        "打撃エネルギー F、貫入量 S、リバウンド量 K（m）から、Hiley 式と建築基準法の式により長期許容支持力を求める。",
        "Ra = e F / 3 (S + K/2),   Ra = F / (5 S + 0.1)",
        "Inoue, Eqs. 1 and 2",
    ),
}
ELASTIC = Step(
    "Consolidation and creep, bearing failure, liquefaction, and the strength of the concrete and of the piles.",
    "圧密沈下とクリープ、地盤の支持力破壊、液状化、基礎と杭の断面耐力。",
)
LEFT_OUT = {
    "contact": Step(
        "Settlement and consolidation, bearing failure, sliding, and the footing's bending and strength.",
        "沈下と圧密、地盤の支持力破壊、滑動、基礎の曲げ変形と断面耐力。",
    ),
    "lateral": Step(
        "Dynamic response and the ground's own shaking, liquefaction, consolidation and bearing failure.",
        "動的応答と地震時の地盤変位、液状化、圧密沈下、地盤の支持力破壊。",
    ),
    "downdrag": Step(
        "The consolidation itself, which is an input; creep and bearing failure below the tip; pile groups.",
        "圧密沈下量の算定（入力値とする）、杭先端以深のクリープと支持力破壊、群杭効果。",
    ),
    "driving": Step(
        "Downdrag, consolidation, settlement and bearing failure. Piles that passed these formulas have failed.",
        "負の摩擦力、圧密、沈下、支持力破壊。打込み式を満たした杭でも被害例がある。",
    ),
}


def left_out(analysis: str) -> Step:
    return LEFT_OUT.get(analysis, ELASTIC)


def steps_of(dossier: dict[str, Any]) -> Iterator[Step]:
    analysis, inputs = dossier["analysis"], Inputs(dossier["inputs"])
    if analysis == "contact":
        yield CONTACT
    elif analysis not in ("downdrag", "driving"):
        yield MODULUS
        if analysis == "stiffness" or inputs.value("ground.stiffness", "linear").lower() != "linear":
            yield STRAIN
        yield GROUND[dossier["method"]]
    if "raft.spacing" in inputs.single:
        yield RAFT
    if "piles" in inputs.tables:
        yield PILES
    if analysis in OWN:
        yield OWN[analysis]
