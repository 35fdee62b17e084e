#include "kiso/limit_states.hpp"

#include <numbers>

#include "ground/clay.hpp"
#include "numerics/even_convolution.hpp"
#include "tests/support.hpp"

namespace kiso {
namespace {

using std::numbers::pi;

Layer dense_sand(double thickness, double blows) {
  return {.thickness = thickness,
          .modulus = 8e4,
          .poisson = 0.3,
          .unit_weight = 18,
          .soil = Soil::sand,
          .n_value = blows,
          .alluvial = false};
}

Layer stiff_clay(double thickness, double qu) {
  return {.thickness = thickness,
          .modulus = 8e4,
          .poisson = 0.3,
          .unit_weight = 18,
          .soil = Soil::clay,
          .qu = qu,
          .mv = 2e-5};
}

/// Square pads in a row, each under its own force.
Building pads_on(Ground ground, const Code& code, double width, const std::vector<double>& forces) {
  Building building{{std::move(ground)}};
  std::vector<Loading> dead;
  for (const double force : forces) {
    const double x = 4 * width * static_cast<double>(dead.size());
    building.foundation.supports.push_back(
        {.raft = {Region(Rectangle{x, x + width, 0, width}), width / 2, Rigid{}}});
    dead.push_back({{.columns = {{{x + width / 2, width / 2}, force}}}});
  }
  combine_loads(building, code, {{"dead", dead}});
  return building;
}

const LimitState& named_state(const Assessment& found, std::string_view name) {
  return *std::ranges::find(found.limit_states, name, &LimitState::name);
}

TEST(LimitStates, EverySupportHasItsRowAndTheGravestGoverns) {
  const Requirements wanted{.code = make_code(code_record("japan")), .limits = {.settlement = 0.1}};
  const Assessment found = assess_building(
      pads_on({.layers = {stiff_clay(30, 200)}, .water_depth = 25}, wanted.code, 2, {400, 900, 600}), wanted);
  ASSERT_EQ(found.schedule.size(), 3 * limit_state_names.size());
  for (const auto& [support, force] : {std::pair{0, 400.0}, {1, 900.0}, {2, 600.0}}) {
    const ScheduleRow& row = found.schedule[support * limit_state_names.size()];
    EXPECT_THAT(row.utilisation().value_or(0), Within(force / 4 / (1.2 * 5.1 * 100 / 3), 1e-9));
    EXPECT_EQ(row.verdict, force > 816 ? Standing::fail : Standing::pass);
  }
  EXPECT_EQ(named_state(found, "bearing").where.text(), "at raft 2");
}

TEST(LimitStates, UntestedClayThatIsNotSolvedPassesNothing) {
  const Requirements wanted{.code = make_code(code_record("japan")), .limits = {.settlement = 1}};
  Building building = pads_on({.layers = {stiff_clay(30, 200)}, .water_depth = 25}, wanted.code, 2, {400});
  building.site.ground.layers[0].mv = std::nullopt;
  EXPECT_EQ(named_state(assess_building(building, wanted), "consolidation").verdict, Standing::pass);
  EXPECT_EQ(named_state(assess_building(building, wanted, {.guess_clay = false}), "consolidation").verdict,
            Standing::not_checked);
}

TEST(LimitStates, AFurtherAnnexIsOneRecord) {
  CodeRecord own = code_record("ec7");
  std::erase_if(own.checks, [](const CodeCheck& check) { return check.approach == 3; });
  const auto resistance = [&] {
    const Requirements wanted{.code = make_code(own, {.approach = 2})};
    const Building building = pads_on({.layers = {dense_sand(30, 20)}, .water_depth = 25}, wanted.code, 2, {500});
    return named_state(check_limit_states(building, wanted, {}), "bearing").resistance.value_or(0);
  };
  const double before = resistance();
  for (CodeValue& value : own.values) value.value *= value.table == "R2" && value.key == "bearing" ? 2 : 1;
  EXPECT_THAT(resistance(), Within(before / 2, 1e-12));
  EXPECT_THAT([&] { make_code(own, {.approach = 3}); }, Refuses<InputError>("no design approach 3"));
}

TEST(LimitStates, EveryRecordSaysWhereItsValuesAndItsRulesComeFrom) {
  for (const CodeRecord& record : code_records()) {
    for (const CodeValue& value : record.values) EXPECT_FALSE(value.source.where.empty()) << value.key;
    for (const std::string_view name : limit_state_names) EXPECT_FALSE(record.bases.at(std::string(name)).empty());
    EXPECT_FALSE(make_code(record).factors.empty());
  }
}

TEST(LimitStates, MissingDataIsOpenBadDataIsNamedAndAnImpossibleBuildingIsRefused) {
  const Requirements wanted{.code = make_code(code_record("japan"))};
  Building building = pads_on({.layers = {dense_sand(30, 20)}, .water_depth = 0}, wanted.code, 2, {100});
  building.site.ground.layers[0].n_value = std::nullopt;
  Assessment found = check_limit_states(building, wanted, {});
  EXPECT_THAT(named_state(found, "bearing").needs.text(),
              testing::HasSubstr("needs a friction_angle or an n_value"));
  EXPECT_TRUE(found.bad_data.empty());
  building.site.ground.layers[0] = {.thickness = 30, .unit_weight = 8, .soil = Soil::sand, .n_value = 20};
  found = check_limit_states(building, wanted, {});
  EXPECT_EQ(named_state(found, "liquefaction").verdict, Standing::not_checked);
  ASSERT_EQ(found.bad_data.size(), 1);
  building.situations[0].loadings[0].horizontal.x = NAN;
  EXPECT_THAT([&] { check_limit_states(building, wanted, {}); }, Refuses<InputError>("finite numbers"));
}

TEST(LimitStates, TakingTheWaterOffTheLoadsChangesNoStrength) {
  Random random(3);
  for (int trial = 0; trial < 60; ++trial) {
    const Requirements wanted{.code = make_code(code_record(trial % 2 == 0 ? "japan" : "ec7"))};
    const Ground ground{
        .layers = {trial % 3 == 0 ? stiff_clay(30, random(60, 300)) : dense_sand(30, random(5, 40))},
        .water_depth = random(0, 1),
        .foundation_depth = random(1.5, 5)};
    const Building weights = pads_on(ground, wanted.code, 3, {random(100, 2000)});
    const Assessment one = check_limit_states(weights, wanted, {});
    const Assessment other = check_limit_states(net_of_water(weights, Water::highest), wanted, {});
    for (const char* name : {"bearing", "uplift"}) {
      EXPECT_EQ(named_state(one, name).verdict, named_state(other, name).verdict);
      EXPECT_THAT(named_state(one, name).utilisation().value_or(0),
                  Within(named_state(other, name).utilisation().value_or(0), 1e-9));
    }
  }
}

TEST(Broms, AShortPileRotatesAsHisFormulasSay) {
  Random random(4);
  for (int trial = 0; trial < 30; ++trial) {
    const Pile pile{.diameter = random(0.4, 1.2), .length = random(4, 9), .modulus = 3e7};
    const double d = pile.diameter, cu = random(20, 100);
    Ground ground{.layers = {stiff_clay(30, 2 * cu)}};
    const double force = horizontal_resistance(ground, pile, 1e9), f = force / (9 * cu * d),
                 g = pile.length - 1.5 * d - f;
    EXPECT_THAT(force * (1.5 * d + f / 2), Within(2.25 * cu * d * g * g, 2e-3));
    ground.layers = {dense_sand(30, 20)};
    ground.layers[0].friction_angle = 30;
    EXPECT_THAT(horizontal_resistance(ground, pile, 1e9),
                Within(0.5 * 18 * d * pile.length * pile.length * 3, 2e-3));
  }
}

TEST(BuriedLoad, TheGroundBelowCarriesAllOfItAndThatAboveNothing) {
  const Rectangle endless{-1e5, 1e5, -1e5, 1e5};
  for (const double depth : {1.0, 4.9, 5.1, 30.0})
    EXPECT_NEAR(buried_stress(endless, {}, depth, 5) * endless.area(), depth > 5 ? 1 : 0, 1e-3);
}

TEST(BuriedLoad, ItIsBoussinesqsNearTheSurfaceAndKelvinsFarBelow) {
  const Rectangle small{-0.01, 0.01, -0.01, 0.01}, pad{-1, 2, -1, 1};
  EXPECT_THAT(buried_stress(pad, {}, 2, 1e-7), Within(vertical_stress(pad, {}, 2), 1e-5));
  EXPECT_THAT(buried_stress(small, {}, 1e4 + 1, 1e4), Within((2 - 0.3) / (4 * pi * (1 - 0.3)), 1e-4));
}

TEST(BuriedLoad, ARectangleIsTheSumOfItsPoints) {
  Random random(5);
  for (int trial = 0; trial < 10; ++trial) {
    const double load_depth = random(1, 6), depth = load_depth + (trial % 2 == 0 ? 1 : -1) * random(0.5, 0.9);
    const Point at{random(-1, 3), random(-1, 2)};
    constexpr int steps = 120;
    double sum = 0;
    for (int i = 0; i < 2 * steps; ++i) {
      for (int j = 0; j < steps; ++j) {
        const double x = (i + 0.5) / steps, y = (j + 0.5) / steps;
        sum += buried_stress({x, x, y, y}, at, depth, load_depth) / (2 * steps * steps);
      }
    }
    EXPECT_NEAR(buried_stress({0, 2, 0, 1}, at, depth, load_depth), sum, 1e-5);
  }
}

TEST(EvenConvolution, ItIsTheSumOverAllPairs) {
  Random random(6);
  for (int trial = 0; trial < 20; ++trial) {
    const int nx = random.whole(2, 7), ny = random.whole(2, 7);
    Matrix kernel(nx, ny), values(nx, ny), found(nx, ny);
    for (int i = 0; i < nx * ny; ++i) {
      kernel.column(0)[i] = random(-1, 1);
      values.column(0)[i] = random(-1, 1);
    }
    const EvenConvolution convolution(nx, ny);
    Vector spectrum(convolution.size()), of_kernel(convolution.size());
    convolution.transform(values.column(0), spectrum.data());
    convolution.spectrum_of_kernel(kernel.column(0), of_kernel.data());
    for (size_t i = 0; i < spectrum.size(); ++i) spectrum[i] *= of_kernel[i];
    convolution.add_inverse(spectrum.data(), found.column(0));
    for (int at = 0; at < nx * ny; ++at) {
      double sum = 0;
      for (int from = 0; from < nx * ny; ++from)
        sum += kernel(std::abs(at % nx - from % nx), std::abs(at / nx - from / nx)) * values.column(0)[from];
      EXPECT_NEAR(found.column(0)[at], sum, 1e-12);
    }
  }
}

}  // namespace
}  // namespace kiso
