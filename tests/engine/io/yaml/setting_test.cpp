#include "engine/io/yaml/setting.hpp"

#include "engine/io/yaml/json_schema.hpp"
#include "engine/io/yaml/yaml_tree.hpp"
#include "tests/property.hpp"

namespace spinwind::test {
namespace {

const KeyTable& garden_keys() {
    static const KeyTable all = [] {
        KeyTable table{"the garden"};
        table.add("area_m2", keys::number({1, 100}), keys::required(), "Its size.");
        table.add("soil", keys::choice({"sand", "clay"}), keys::by_default("sand"), "Its soil.");
        table.add("pond", keys::section(), keys::by_default("{}"), "Its pond.");
        table.add("pond.depth_m", keys::number({0, 3}), keys::assumed("0.5", "a guess"), "Its depth.");
        table.add("trees", keys::section().list(0, 2), keys::by_default("[]"), "Its trees.");
        table.add("trees.name", keys::text(), keys::required(), "A tree's name.");
        table.add("trees.age", keys::integer(0, 500), keys::no_default(), "A tree's age.");
        return table;
    }();
    return all;
}

void read_garden(Settings& settings) {
    Monitor silent;
    const Setting root(settings, garden_keys(), silent);
    static_cast<void>(root["area_m2"].number() + root["pond"]["depth_m"].number());
    static_cast<void>(root["soil"].choice());
    for (const auto& tree : root["trees"].items()) static_cast<void>(tree["age"].integer());
}

std::string garden_refusal(const std::string& yaml) {
    return refusal([&] {
        Settings settings = settings_from(yaml);
        read_garden(settings);
    });
}

}  // namespace

TEST_CASE("reading writes the declared defaults, and names those that are assumed") {
    Settings settings = settings_from("area_m2: 2e1\nsoil: CLAY");
    Monitor silent;
    const Setting root(settings, garden_keys(), silent);
    CHECK(root["area_m2"].number() == 20);
    CHECK(root["soil"].word() == "clay");
    CHECK(root["pond"]["depth_m"].number() == 0.5);
    CHECK(root.assumed_keys() == std::vector<std::string>{"pond.depth_m"});
    CHECK(to_yaml(settings.tree) == "area_m2: 20\nsoil: clay\npond:\n  depth_m: 0.5\n");
    CHECK_THROWS_AS(root["colour"], std::logic_error);
}

TEST_CASE("a value that breaks its declaration is refused with its line and key") {
    CHECK(contains(garden_refusal("soil: sand"), "test.yaml:1: missing key \"area_m2\" in the garden"));
    CHECK(contains(garden_refusal("area_m2: 2\npond:\n  depth: 1"),
                   "test.yaml:3: unknown key \"depth\" in pond. Did you mean \"depth_m\"?"));
    CHECK(contains(garden_refusal("area_m2: 2\nsoil: clai"),
                   "test.yaml:2: soil is \"clai\", but must be one of sand, clay"));
    CHECK(contains(garden_refusal("area_m2: 2\ntrees:\n- {age: 1.5}"),
                   "test.yaml:3: trees.age is \"1.5\", but must be a whole number from 0 to 500"));
    CHECK(contains(garden_refusal("area_m2: 2\ntrees: [{}, {}, {}]"), "must be a list of 0 to 2 values"));
    CHECK(contains(garden_refusal("area_m2: 2\ntrees: [{height: 3}]"), "unknown key \"height\" in trees"));
    CHECK(contains(garden_refusal("area_m2: 2\narea_m2: 3"), "test.yaml:2"));
}

TEST_CASE("a number is accepted just within its limits, and reads back the same from the resolved text") {
    check_property([] {
        const double area = any_between(-50, 150) * (1 + 0x1p-40);
        Settings settings = Settings::from("a program").set("area_m2", area);
        const bool is_refused = !refusal([&] { read_garden(settings); }).empty();
        RC_ASSERT(is_refused == (area < 1 || area > 100));
        if (is_refused) return;
        Settings again = settings_from(to_yaml(settings.tree));
        Monitor silent;
        RC_ASSERT(Setting(again, garden_keys(), silent)["area_m2"].number() == area);
    });
}

TEST_CASE("an override reaches an item by its name, and its errors name the option") {
    Settings settings = settings_from("area_m2: 2\ntrees: [{name: oak, age: 1}, {name: elm, age: 2}]");
    apply_override(settings, "trees.elm.age=900");
    CHECK(contains(refusal([&] { read_garden(settings); }), "--set trees.elm.age=900: trees.age is \"900\""));
    CHECK(contains(refusal([&] { apply_override(settings, "trees.ash.age=1"); }), "has no keys"));
}

TEST_CASE("the canonical text depends on the values, and not on their order or spelling") {
    const auto canonical = [](const std::string& yaml) {
        Settings settings = settings_from(yaml);
        read_garden(settings);
        return canonical_text(settings.tree);
    };
    CHECK(canonical("area_m2: 20") == canonical("{soil: Sand, pond: {depth_m: 0.50}, area_m2: 2e1}"));
    CHECK(canonical("area_m2: 20") != canonical("area_m2: 21"));
}

TEST_CASE("a key is declared once and after its parent, and the schema has its declaration") {
    KeyTable table = garden_keys();
    CHECK_THROWS_AS(table.add("soil", keys::text(), keys::no_default(), ""), std::logic_error);
    CHECK_THROWS_AS(table.add("shed.roof", keys::text(), keys::no_default(), ""), std::logic_error);

    Settings schema = settings_from(json_schema(garden_keys()));  // JSON is YAML
    CHECK(schema.at("properties.pond.properties.depth_m.maximum", {}).text == "3.0");
    CHECK(schema.at("properties.pond.properties.depth_m.default", {}).text == "0.5");
    CHECK(schema.at("properties.trees.items.additionalProperties", {}).text == "false");
    CHECK(schema.at("required", {}).children.front().text == "area_m2");
}

}  // namespace spinwind::test
