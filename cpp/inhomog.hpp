// inhomog for C++17: value types over the C interface, with exceptions. MIT licence.
//
// Windows, models and patterns never change, so copies are cheap and any number of threads may
// share one. inhomog.h describes each call in full.
#ifndef INHOMOG_HPP
#define INHOMOG_HPP

#include "inhomog.h"

#include <array>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <functional>
#include <initializer_list>
#include <iterator>
#include <map>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

namespace inhomog {

/// In place of a count: the model's intensity or its own parameters give a random number.
inline constexpr std::size_t any_count = INHOMOG_ANY_COUNT;

/// Every failure. what() says what was wrong and what would work.
class Error : public std::runtime_error {
  public:
    Error(inhomog_status status, const std::string &message)
        : std::runtime_error(message), status_(status) {}
    inhomog_status status() const noexcept { return status_; }

  private:
    inhomog_status status_;
};

/// A position. Coordinates beyond the window's dimension are 0.
struct Point {
    double x = 0, y = 0, z = 0;
    bool operator==(const Point &other) const {
        return x == other.x && y == other.y && z == other.z;
    }
    bool operator!=(const Point &other) const { return !(*this == other); }
};

/// An independent seed for each `stream` of one `seed`, by the SplitMix64 finaliser.
constexpr std::uint64_t derive_seed(std::uint64_t seed, std::uint64_t stream) {
    auto mix = [](std::uint64_t bits) {
        bits += 0x9e3779b97f4a7c15;
        bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
        bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
        return bits ^ (bits >> 31);
    };
    return mix(mix(seed) ^ stream);
}

namespace detail {

/// What a callback threw. It may not unwind through the library, so it waits here for check().
inline thread_local std::exception_ptr thrown;

inline void check(inhomog_status status) {
    if (thrown)
        std::rethrow_exception(std::exchange(thrown, nullptr));
    if (status != INHOMOG_OK)
        throw Error(status, inhomog_last_error());
}

/// Calls a C function whose last argument receives a value.
template <class T, class Function, class... Arguments>
T value(Function function, Arguments... arguments) {
    T out{};
    check(function(arguments..., &out));
    return out;
}

/// Shared ownership of a C handle.
template <class T, void (*release)(T *)>
class Handle {
  public:
    /// For calls to the C interface.
    const T *get() const noexcept { return handle_.get(); }

  protected:
    /// Calls a C function whose last argument receives the handle.
    template <class Function, class... Arguments>
    explicit Handle(std::in_place_t, Function function, Arguments... arguments) {
        T *out = nullptr;
        const inhomog_status status = function(arguments..., &out);
        handle_.reset(out, release);
        check(status);
    }

  private:
    std::shared_ptr<T> handle_;
};

/// The library answers a moved-from object's NULL handle with NULL.
inline std::string text(const char *borrowed) { return borrowed ? borrowed : ""; }

inline Point point(const double *coords, std::size_t dimension) {
    return {dimension > 0 ? coords[0] : 0, dimension > 1 ? coords[1] : 0,
            dimension > 2 ? coords[2] : 0};
}

inline std::vector<double> coords(const std::vector<Point> &points, std::size_t dimension) {
    std::vector<double> out;
    out.reserve(points.size() * dimension);
    for (const Point &point : points) {
        const double all[] = {point.x, point.y, point.z};
        for (std::size_t axis = 0; axis < dimension && axis < 3; ++axis)
            out.push_back(all[axis]);
    }
    return out;
}

/// Calls a C function that ends in an array, its length, and as many results.
template <class Function, class... Arguments>
std::vector<double> curve(const std::vector<double> &at, Function function,
                          Arguments... arguments) {
    std::vector<double> out(at.size());
    check(function(arguments..., at.data(), at.size(), out.data()));
    return out;
}

/// Rings as the C interface takes them.
struct Rings {
    std::vector<double> coords;
    std::vector<std::size_t> sizes;

    void append(const std::vector<std::vector<Point>> &rings) {
        for (const auto &ring : rings) {
            for (const Point &vertex : ring)
                coords.insert(coords.end(), {vertex.x, vertex.y});
            sizes.push_back(ring.size());
        }
    }
};

/// The library never returns more, so no larger array is allocated for it.
inline constexpr double max_values = 1e8;

/// As a double, which cannot wrap around.
inline double product(const std::vector<std::size_t> &cells) {
    double all = 1;
    for (const std::size_t more : cells)
        all *= static_cast<double>(more);
    return all;
}

/// Collects a list that C gives by index and ends with NULL.
template <class Function, class... Arguments>
std::vector<std::string> names(Function function, Arguments... arguments) {
    std::vector<std::string> out;
    while (const char *name = function(arguments..., out.size()))
        out.emplace_back(name);
    return out;
}

inline void require(bool condition, const char *message) {
    if (!condition)
        throw Error(INHOMOG_ERROR_INVALID_ARGUMENT, message);
}

} // namespace detail

/// The region that nodes lie in. Its text may also be a box of degrees, or name a file with an
/// outline.
class Window : public detail::Handle<inhomog_window, inhomog_window_free> {
  public:
    Window(const char *text) : Handle(std::in_place, inhomog_window_parse, text) {}
    Window(const std::string &text) : Window(text.c_str()) {}

    static Window box(const std::vector<double> &lower, const std::vector<double> &upper) {
        detail::require(lower.size() == upper.size(), "a box needs corners of the same dimension");
        return Window(std::in_place, inhomog_window_box, lower.data(), upper.data(), lower.size());
    }
    static Window disc(double x, double y, double radius) {
        return Window(std::in_place, inhomog_window_disc, x, y, radius);
    }
    /// The first ring is the outline, the others are holes.
    static Window polygon(const std::vector<std::vector<Point>> &rings) {
        detail::Rings flat;
        flat.append(rings);
        return Window(std::in_place, inhomog_window_polygon, flat.coords.data(), flat.sizes.data(),
                      flat.sizes.size());
    }
    /// Each part has its outline, then its holes.
    static Window multipolygon(const std::vector<std::vector<std::vector<Point>>> &parts) {
        detail::Rings flat;
        std::vector<std::size_t> sizes;
        for (const auto &rings : parts) {
            flat.append(rings);
            sizes.push_back(rings.size());
        }
        return Window(std::in_place, inhomog_window_multipolygon, flat.coords.data(),
                      flat.sizes.data(), sizes.data(), sizes.size());
    }
    /// Estimates the convex region of the plane that the points were observed in.
    static Window hull(const std::vector<Point> &points) {
        return Window(std::in_place, inhomog_window_hull, detail::coords(points, 2).data(),
                      points.size(), std::size_t{2});
    }
    /// Estimates the box that the points were observed in.
    static Window around(const std::vector<Point> &points, std::size_t dimension = 2) {
        detail::require(dimension >= 1 && dimension <= 3, "the dimension must be 1, 2 or 3");
        return Window(std::in_place, inhomog_window_around,
                      detail::coords(points, dimension).data(), points.size(), dimension);
    }

    std::string text() const { return detail::text(inhomog_window_text(get())); }
    std::size_t dimension() const { return inhomog_window_dimension(get()); }
    double volume() const { return inhomog_window_volume(get()); }
    Point lower() const { return detail::point(inhomog_window_lower(get()), dimension()); }
    Point upper() const { return detail::point(inhomog_window_upper(get()), dimension()); }
    bool contains(Point point) const {
        const double coords[] = {point.x, point.y, point.z};
        return inhomog_window_contains(get(), coords) != 0;
    }
    double boundary_distance(Point point) const {
        const double coords[] = {point.x, point.y, point.z};
        return detail::value<double>(inhomog_window_boundary_distance, get(), &coords[0]);
    }

  private:
    friend class Pattern;
    template <class... Arguments>
    explicit Window(std::in_place_t tag, Arguments... arguments) : Handle(tag, arguments...) {}
};

/// Nodes in a window: a range of Point.
class Pattern : public detail::Handle<inhomog_pattern, inhomog_pattern_free> {
  public:
    class iterator {
      public:
        using iterator_category = std::input_iterator_tag;
        using value_type = Point;
        using difference_type = std::ptrdiff_t;
        using pointer = void;
        using reference = Point;

        iterator() = default;
        iterator(const double *coords, std::size_t dimension)
            : coords_(coords), dimension_(dimension) {}
        Point operator*() const { return detail::point(coords_, dimension_); }
        iterator &operator++() { return *this = iterator(coords_ + dimension_, dimension_); }
        iterator operator++(int) { return std::exchange(*this, std::next(*this)); }
        bool operator==(const iterator &other) const { return coords_ == other.coords_; }
        bool operator!=(const iterator &other) const { return coords_ != other.coords_; }

      private:
        const double *coords_ = nullptr;
        std::size_t dimension_ = 0;
    };

    Pattern(const Window &window, const std::vector<Point> &points)
        : Pattern(window, detail::coords(points, window.dimension()).data(), points.size()) {}
    Pattern(const Window &window, const double *coords, std::size_t count)
        : Handle(std::in_place, inhomog_pattern_new, window.get(), coords, count) {}

    std::size_t size() const { return inhomog_pattern_count(get()); }
    bool empty() const { return size() == 0; }
    std::size_t dimension() const { return inhomog_pattern_dimension(get()); }
    /// x0 y0 x1 y1 ..., valid while a copy of this pattern lives.
    const double *coords() const { return inhomog_pattern_coords(get()); }
    iterator begin() const { return {coords(), dimension()}; }
    iterator end() const { return {coords() + size() * dimension(), dimension()}; }
    Point operator[](std::size_t index) const {
        detail::require(index < size(), "the index is past the pattern's last node");
        return detail::point(coords() + index * dimension(), dimension());
    }
    Window window() const { return Window(std::in_place, inhomog_pattern_window, get()); }

    /// What was solved for while this pattern was generated, such as the pull that met a target.
    std::map<std::string, double> parameters() const {
        std::map<std::string, double> out;
        for (const auto &name : detail::names(inhomog_pattern_parameter_name, get()))
            out[name] = parameter(name);
        return out;
    }
    double parameter(const std::string &name) const {
        return detail::value<double>(inhomog_pattern_parameter, get(), name.c_str());
    }
    /// Why this pattern may not be what was meant, such as that its nodes coincide. Show them.
    std::vector<std::string> warnings() const {
        return detail::names(inhomog_pattern_warning, get());
    }

    double measure(const std::string &name = "extended_wrap_around") const {
        return detail::value<double>(inhomog_measure, get(), name.c_str());
    }
    /// The measure of that name, and the term that decided it.
    std::pair<double, std::string> extended_wrap_around() const {
        double value = 0;
        const char *term = detail::value<const char *>(inhomog_extended_wrap_around, get(), &value);
        return {value, term};
    }

    std::vector<double> summary(const std::string &function,
                                const std::vector<double> &radii) const {
        return detail::curve(radii, inhomog_summary, get(), function.c_str());
    }
    /// `Kinhom`, `Linhom` or `pcfinhom`, with the intensity at each node.
    std::vector<double> summary_with_intensity(const std::string &function,
                                               const std::vector<double> &intensity,
                                               const std::vector<double> &radii) const {
        detail::require(intensity.size() == size(), "the intensity needs a value for each node");
        return detail::curve(radii, inhomog_summary_with_intensity, get(), function.c_str(),
                             intensity.data());
    }
    /// For each node, the area of the part of the window that is nearest to it.
    std::vector<double> voronoi_areas() const {
        std::vector<double> areas(size());
        detail::check(inhomog_voronoi_areas(get(), areas.data(), areas.size()));
        return areas;
    }
    /// The radius up to which a summary function is informative.
    double summary_range(const std::string &function) const {
        return detail::value<double>(inhomog_summary_range, get(), function.c_str());
    }
    double index(const std::string &name) const {
        return detail::value<double>(inhomog_index, get(), name.c_str());
    }
    inhomog_quadrat_result quadrat_test(const std::vector<std::size_t> &cells) const {
        return detail::value<inhomog_quadrat_result>(inhomog_quadrat_test, get(), grid(cells));
    }
    std::vector<double> quadrat_intensity(const std::vector<std::size_t> &cells) const {
        return intensity(cells, inhomog_quadrat_intensity);
    }
    std::vector<double> kernel_intensity(const std::vector<std::size_t> &cells,
                                         double bandwidth = 0) const {
        return intensity(cells, inhomog_kernel_intensity, bandwidth);
    }
    /// The p-value of the test that the intensity is constant.
    double stationarity_test() const {
        return detail::value<double>(inhomog_stationarity_test, get());
    }
    /// By default a box is a torus, and nothing lies beyond another window.
    double misr(double exponent, const std::string &edge = "", std::size_t users = 0) const {
        return detail::value<double>(inhomog_misr, get(), exponent, edge.c_str(), users);
    }

    Pattern merged(double distance = 0) const { return derive(inhomog_pattern_merge, distance); }
    Pattern translated(double x, double y) const { return derive(inhomog_pattern_translate, x, y); }
    Pattern rotated(double angle) const { return derive(inhomog_pattern_rotate, angle); }
    Pattern to_center(double pull) const { return derive(inhomog_pattern_to_center, pull); }
    Pattern to_horizontal(double pull, std::uint64_t seed) const {
        return derive(inhomog_pattern_to_horizontal, pull, seed);
    }
    Pattern to_diagonal(double pull, std::uint64_t seed) const {
        return derive(inhomog_pattern_to_diagonal, pull, seed);
    }
    Pattern voronoi_step(const std::string &edge, std::uint64_t seed) const {
        return derive(inhomog_pattern_voronoi_step, edge.c_str(), seed);
    }
    Pattern superposed(const Pattern &other) const {
        return derive(inhomog_pattern_superpose, other.get());
    }
    Pattern thinned(double keep, std::uint64_t seed) const {
        return derive(inhomog_pattern_thin, keep, seed);
    }
    /// Users around these stations, and the index of each one's station.
    std::pair<Pattern, std::vector<std::size_t>>
    place_users(const std::string &placement, std::size_t per_station, std::uint64_t seed) const {
        const double count = detail::product({size(), per_station});
        // Past the library's limit on nodes, leave the refusal to the library.
        std::vector<std::size_t> station_of(count <= detail::max_values ? size() * per_station : 0);
        Pattern users = derive(inhomog_pattern_place_users, placement.c_str(), per_station, seed,
                               station_of.data(), station_of.size());
        return {std::move(users), std::move(station_of)};
    }

  private:
    friend class Layout;
    friend class Model;
    friend class Walk;
    template <class... Arguments>
    explicit Pattern(std::in_place_t tag, Arguments... arguments) : Handle(tag, arguments...) {}
    template <class Function, class... Arguments>
    Pattern derive(Function function, Arguments... arguments) const {
        return Pattern(std::in_place, function, get(), arguments...);
    }
    const std::size_t *grid(const std::vector<std::size_t> &cells) const {
        detail::require(cells.size() == dimension(),
                        "a grid needs a number of cells for each axis");
        return cells.data();
    }
    template <class Function, class... Arguments>
    std::vector<double> intensity(const std::vector<std::size_t> &cells, Function function,
                                  Arguments... arguments) const {
        const double count = detail::product(cells);
        detail::require(count <= detail::max_values, "the grid has too many cells");
        std::vector<double> out(static_cast<std::size_t>(count));
        detail::check(function(get(), arguments..., grid(cells), out.data(), out.size()));
        return out;
    }
};

/// A point process with its parameters.
class Model : public detail::Handle<inhomog_model, inhomog_model_free> {
  public:
    Model(const char *text) : Handle(std::in_place, inhomog_model_parse, text) {}
    Model(const std::string &text) : Model(text.c_str()) {}

    /// A model whose layouts, at any count, are as inhomogeneous as `pattern`.
    static Model matching(const Pattern &pattern,
                          const std::string &measure = "extended_wrap_around") {
        return Model(std::in_place, inhomog_model_matching, pattern.get(), measure.c_str());
    }
    /// inhomogeneous_poisson from a map with this many `cells` along each axis; x runs fastest.
    static Model from_weights(const std::vector<double> &weights,
                              const std::vector<std::size_t> &cells) {
        detail::require(detail::product(cells) == static_cast<double>(weights.size()),
                        "a map needs one weight for each cell");
        return Model(std::in_place, inhomog_model_from_weights, weights.data(), cells.data(),
                     cells.size());
    }
    /// inhomogeneous_poisson from a function. What it throws comes out of generate().
    static Model from_density(std::function<double(Point)> density, double max_density) {
        auto kept = std::make_shared<Density>(std::move(density));
        return Model(std::in_place, inhomog_model_from_density, evaluate, kept.get(), max_density)
            .keeping(kept);
    }
    static Model from_kernel_estimate(const Pattern &sites, double bandwidth = 0) {
        return Model(std::in_place, inhomog_model_from_kernel_estimate, sites.get(), bandwidth);
    }

    Model with(const std::string &key, double value) const {
        return Model(std::in_place, inhomog_model_with_number, get(), key.c_str(), value)
            .keeping(density_);
    }
    Model with_text(const std::string &key, const std::string &value) const {
        return Model(std::in_place, inhomog_model_with_text, get(), key.c_str(), value.c_str())
            .keeping(density_);
    }
    Model with_list(const std::string &key, const std::vector<double> &values) const {
        return Model(std::in_place, inhomog_model_with_list, get(), key.c_str(), values.data(),
                     values.size())
            .keeping(density_);
    }
    /// With a mean density that follows `map`, which is from_weights or the like.
    Model following(const Model &map) const {
        return Model(std::in_place, inhomog_model_following, get(), map.get())
            .keeping(map.density_);
    }

    std::string name() const { return detail::text(inhomog_model_name(get())); }
    std::string text() const { return detail::text(inhomog_model_text(get())); }
    double number(const std::string &key) const {
        return detail::value<double>(inhomog_model_number, get(), key.c_str());
    }

    /// Draws exactly `count` nodes, or a random number with any_count.
    Pattern generate(const Window &window, std::size_t count, std::uint64_t seed) const {
        return Pattern(std::in_place, inhomog_generate, get(), window.get(), count, seed);
    }
    /// The model's own summary function, where theory gives one.
    std::vector<double> summary(const std::string &function, const std::vector<double> &radii,
                                std::size_t dimension = 2) const {
        return detail::curve(radii, inhomog_model_summary, get(), function.c_str(), dimension);
    }

  private:
    friend class Report;
    using Density = std::function<double(Point)>;
    template <class... Arguments>
    explicit Model(std::in_place_t tag, Arguments... arguments) : Handle(tag, arguments...) {}
    Model keeping(std::shared_ptr<Density> density) {
        density_ = std::move(density);
        return *this;
    }
    static double evaluate(const double *point, std::size_t dimension, void *density) noexcept {
        try {
            return (*static_cast<Density *>(density))(detail::point(point, dimension));
        } catch (...) {
            detail::thrown = std::current_exception();
            return -1; // No density is negative, so the library stops.
        }
    }

    /// What the handle's callback points to.
    std::shared_ptr<Density> density_;
};

/// Keys with values for the calls that read, write and draw, as in
/// `{{"where", "operator=north"}, {"merge", 0}, {"metres", true}}`. inhomog.h lists each call's
/// keys.
class Options {
  public:
    struct Option {
        Option(std::string name, std::string value)
            : key(std::move(name)), text(std::move(value)) {}
        template <class Number, class = std::enable_if_t<std::is_arithmetic_v<Number>>>
        Option(std::string name, Number value)
            : key(std::move(name)), number(static_cast<double>(value)) {}
        std::string key, text;
        std::optional<double> number;
    };

    Options() = default;
    Options(std::initializer_list<Option> options) : options_(options) {}
    template <class Value>
    Options &set(const std::string &key, const Value &value) {
        options_.emplace_back(key, value);
        return *this;
    }

    /// For calls to the C interface.
    std::shared_ptr<inhomog_options> handle() const {
        std::shared_ptr<inhomog_options> out(detail::value<inhomog_options *>(inhomog_options_new),
                                             inhomog_options_free);
        for (const auto &[key, text, number] : options_)
            detail::check(number ? inhomog_options_set_number(out.get(), key.c_str(), *number)
                                 : inhomog_options_set_text(out.get(), key.c_str(), text.c_str()));
        return out;
    }

  private:
    std::vector<Option> options_;
};

/// What a call had to say. Its text names an option in backticks, as in `merge=0`.
struct Note {
    std::string text;
    /// It casts doubt on the result, and so should reach the user in any case.
    bool is_warning = false;
};

namespace detail {

/// Calls a C function whose last argument receives notes.
template <class Function, class... Arguments>
std::vector<Note> notes(Function function, Arguments... arguments) {
    const std::shared_ptr<inhomog_notes> handle(value<inhomog_notes *>(function, arguments...),
                                                inhomog_notes_free);
    std::vector<Note> out;
    while (const char *note = inhomog_notes_text(handle.get(), out.size()))
        out.push_back({note, inhomog_notes_is_warning(handle.get(), out.size()) != 0});
    return out;
}

} // namespace detail

/// A picture, a report or a file's content.
class Document : public detail::Handle<inhomog_document, inhomog_document_free> {
  public:
    template <class... Arguments>
    explicit Document(std::in_place_t tag, Arguments... arguments) : Handle(tag, arguments...) {}

    std::string text() const {
        const char *start = inhomog_document_text(get());
        return {start, start + inhomog_document_size(get())};
    }
    void write(const std::string &path) const {
        detail::check(inhomog_document_write(get(), path.c_str()));
    }
};

/// A place on the globe, in degrees.
struct LonLat {
    double longitude = 0, latitude = 0;
};

/// What draws a layout again in its window.
struct Recipe {
    std::string model;
    std::size_t count = any_count;
    std::uint64_t seed = 0;
};

/// A pattern with its place on the globe, its nodes' heights and named columns, and its recipe.
class Layout : public detail::Handle<inhomog_layout, inhomog_layout_free> {
  public:
    Layout(const Pattern &pattern) : Handle(std::in_place, inhomog_layout_new, pattern.get()) {}
    /// From a C function whose last argument receives a layout.
    template <class... Arguments>
    explicit Layout(std::in_place_t tag, Arguments... arguments) : Handle(tag, arguments...) {}

    static Layout read(const std::string &path, const Options &options = {}) {
        return Layout(std::in_place, inhomog_layout_read, path.c_str(), options.handle().get());
    }
    static Layout from_bytes(const std::string &content, const std::string &name,
                             const Options &options = {}) {
        return Layout(std::in_place, inhomog_layout_from_bytes, content.data(), content.size(),
                      name.c_str(), options.handle().get());
    }
    static Layout generate(const Model &model, const Window &window, std::size_t count,
                           std::uint64_t seed) {
        return Layout(std::in_place, inhomog_layout_generate, model.get(), window.get(), count,
                      seed);
    }

    std::size_t size() const { return inhomog_layout_count(get()); }
    Pattern pattern() const { return Pattern(std::in_place, inhomog_layout_pattern, get()); }
    /// z is a node's height.
    std::vector<Point> positions() const {
        const std::vector<double> coords = values(3, inhomog_layout_positions);
        return {Pattern::iterator(coords.data(), 3),
                Pattern::iterator(coords.data() + coords.size(), 3)};
    }
    std::vector<LonLat> lonlat() const {
        const std::vector<double> degrees = values(2, inhomog_layout_lonlat);
        std::vector<LonLat> out;
        for (std::size_t i = 0; i < degrees.size(); i += 2)
            out.push_back({degrees[i], degrees[i + 1]});
        return out;
    }
    /// Empty if there are none.
    std::vector<double> heights() const {
        const double *first = inhomog_layout_heights(get());
        return {first, first ? first + size() : first};
    }
    /// Empty if the layout has no place on the globe.
    std::string crs() const { return detail::text(inhomog_layout_crs(get())); }
    /// Empty unless a file's header named another unit than the metre.
    std::string unit() const { return detail::text(inhomog_layout_unit(get())); }
    std::string title() const { return detail::text(inhomog_layout_title(get())); }
    std::optional<Recipe> recipe() const {
        const auto found = detail::value<inhomog_recipe>(inhomog_layout_recipe, get());
        if (!found.model)
            return std::nullopt;
        return Recipe{found.model, found.count, found.seed};
    }
    std::vector<Note> notes() const { return detail::notes(inhomog_layout_notes, get()); }

    std::vector<std::string> columns() const {
        return detail::names(inhomog_layout_column_name, get());
    }
    /// NaN stands for what is no number.
    std::vector<double> numbers(const std::string &column) const {
        return values(1, inhomog_layout_column_numbers, column.c_str());
    }
    std::string text(const std::string &column, std::size_t node) const {
        return detail::value<const char *>(inhomog_layout_column_text, get(), column.c_str(), node);
    }

    Layout redraw(std::uint64_t seed) const { return derive(inhomog_layout_redraw, seed); }
    Layout with_crs(const std::string &projection) const {
        return derive(inhomog_layout_with_crs, projection.c_str());
    }
    Layout with_height(double height) const { return with_heights({height}); }
    Layout with_heights(const std::vector<double> &all) const {
        return derive(inhomog_layout_with_heights, all.data(), all.size());
    }
    Layout with_numbers(const std::string &column, const std::vector<double> &all) const {
        return derive(inhomog_layout_with_numbers, column.c_str(), all.data(), all.size());
    }
    Layout with_texts(const std::string &column, const std::vector<std::string> &all) const {
        std::vector<const char *> texts;
        for (const std::string &one : all)
            texts.push_back(one.c_str());
        return derive(inhomog_layout_with_texts, column.c_str(), texts.data(), texts.size());
    }
    Layout moved(const Pattern &to) const { return derive(inhomog_layout_move, to.get()); }
    Layout thinned(double keep, std::uint64_t seed) const {
        return derive(inhomog_layout_thin, keep, seed);
    }
    Layout superposed(const Layout &other) const {
        return derive(inhomog_layout_superpose, other.get());
    }
    /// Users around these stations. The column `station` holds the index of each one's station.
    Layout place_users(const std::string &placement, std::size_t per_station,
                       std::uint64_t seed) const {
        return derive(inhomog_layout_place_users, placement.c_str(), per_station, seed);
    }

    std::vector<Note> write(const std::string &path, const Options &options = {}) const {
        return detail::notes(inhomog_layout_write, get(), path.c_str(), options.handle().get());
    }
    std::vector<Note> write_walk(const std::string &walk, double interval, double duration,
                                 std::uint64_t seed, const std::string &path,
                                 const Options &options = {}) const {
        return detail::notes(inhomog_layout_write_walk, get(), walk.c_str(), interval, duration,
                             seed, path.c_str(), options.handle().get());
    }
    /// What write() would put in a file.
    Document document(const Options &options = {}) const {
        return Document(std::in_place, inhomog_layout_to_document, get(), options.handle().get());
    }
    /// A summary function against that of a Poisson process, as SVG.
    Document summary_picture(const std::string &function,
                             const std::vector<double> &radii = {}) const {
        return Document(std::in_place, inhomog_summary_picture, get(), function.c_str(),
                        radii.data(), radii.size());
    }

  private:
    template <class Function, class... Arguments>
    Layout derive(Function function, Arguments... arguments) const {
        return Layout(std::in_place, function, get(), arguments...);
    }
    /// Calls a C function that gives `each` numbers for each node.
    template <class Function, class... Arguments>
    std::vector<double> values(std::size_t each, Function function, Arguments... arguments) const {
        std::vector<double> out(each * size());
        detail::check(function(get(), arguments..., out.data(), out.size()));
        return out;
    }
};

/// Draws a layout for each seed, from the options of `inhomog generate`.
class Generator : public detail::Handle<inhomog_generator, inhomog_generator_free> {
  public:
    explicit Generator(const Options &options)
        : Handle(std::in_place, inhomog_generator_new, options.handle().get()) {}
    Layout draw(std::uint64_t seed) const {
        return Layout(std::in_place, inhomog_generator_draw, get(), seed);
    }
};

/// The layouts side by side, as SVG.
inline Document picture(const std::vector<Layout> &layouts, const Options &options = {}) {
    std::vector<const inhomog_layout *> handles;
    for (const Layout &layout : layouts)
        handles.push_back(layout.get());
    return Document(std::in_place, inhomog_picture, handles.data(), handles.size(),
                    options.handle().get());
}

/// A summary function of a pattern beside its simulations under a model.
class Envelope : public detail::Handle<inhomog_envelope, inhomog_envelope_free> {
  public:
    Envelope(const Pattern &pattern, const Model &model, const std::string &function,
             const std::vector<double> &radii, std::size_t simulations, double level,
             std::uint64_t seed)
        : Handle(std::in_place, inhomog_envelope_new, pattern.get(), model.get(), function.c_str(),
                 radii.data(), radii.size(), simulations, level, seed) {}

    /// radii, observed, mean, or the edge of a band, such as global_lower.
    std::vector<double> curve(const std::string &name) const {
        const auto *values =
            detail::value<const double *>(inhomog_envelope_curve, get(), name.c_str());
        return {values, values + inhomog_envelope_count(get())};
    }
    double p_value(const std::string &test = "global") const {
        return detail::value<double>(inhomog_envelope_p_value, get(), test.c_str());
    }

  private:
    friend class Report;
    template <class... Arguments>
    explicit Envelope(std::in_place_t tag, Arguments... arguments) : Handle(tag, arguments...) {}
};

/// The settings of a fit.
struct FitOptions {
    /// The candidates, or none for the default list.
    std::vector<Model> models;
    std::string statistic = "F";
    /// min_radius, max_radius, power, norm, simulations, level, merge or smoothing.
    std::map<std::string, double> numbers;
    bool keep_duplicates = false;
    /// estimator, choose or trend.
    std::map<std::string, std::string> words = {};
};

/// The outcome of a fit. Its candidates are numbered from 0, the best first.
class Report : public detail::Handle<inhomog_report, inhomog_report_free> {
  public:
    /// Nothing if no candidate passed.
    std::optional<Model> best() const {
        if (size() == 0 || !candidate(0).passed)
            return std::nullopt;
        return Model(std::in_place, inhomog_report_best, get());
    }
    std::string verdict() const { return detail::text(inhomog_report_verdict(get())); }
    std::vector<std::string> warnings() const {
        return detail::names(inhomog_report_warning, get());
    }
    double number(const std::string &name) const {
        return detail::value<double>(inhomog_report_number, get(), name.c_str());
    }

    std::size_t size() const { return inhomog_report_count(get()); }
    /// Its strings are valid while a copy of this report lives.
    inhomog_candidate candidate(std::size_t index) const {
        return detail::value<inhomog_candidate>(inhomog_report_candidate, get(), index);
    }
    std::vector<inhomog_estimate> estimates(std::size_t index) const {
        std::vector<inhomog_estimate> out(candidate(index).estimate_count);
        for (std::size_t i = 0; i < out.size(); ++i)
            detail::check(inhomog_report_estimate(get(), index, i, &out[i]));
        return out;
    }
    Model model(std::size_t index) const {
        return Model(std::in_place, inhomog_report_model, get(), index);
    }
    Envelope envelope(std::size_t index, const std::string &function) const {
        return Envelope(std::in_place, inhomog_report_envelope, get(), index, function.c_str());
    }

    /// `sites` is the layout whose pattern was fitted, for its name, projection and notes.
    Document json(const std::optional<Layout> &sites = {}) const {
        return Document(std::in_place, inhomog_report_json, get(), sites ? sites->get() : nullptr);
    }
    Document html(const std::optional<Layout> &sites = {}) const {
        return Document(std::in_place, inhomog_report_html, get(), sites ? sites->get() : nullptr);
    }

  private:
    friend Report fit(const Pattern &, std::uint64_t, const FitOptions &);
    Report(const Pattern &sites, const inhomog_fit_options *options, std::uint64_t seed)
        : Handle(std::in_place, inhomog_fit, sites.get(), options, seed) {}
};

/// Fits each candidate to the sites, and tests it.
inline Report fit(const Pattern &sites, std::uint64_t seed, const FitOptions &options = {}) {
    const std::shared_ptr<inhomog_fit_options> handle(
        detail::value<inhomog_fit_options *>(inhomog_fit_options_new), inhomog_fit_options_free);
    for (const Model &model : options.models)
        detail::check(inhomog_fit_options_add_model(handle.get(), model.get()));
    detail::check(inhomog_fit_options_set_statistic(handle.get(), options.statistic.c_str()));
    for (const auto &[key, value] : options.numbers)
        detail::check(inhomog_fit_options_set_number(handle.get(), key.c_str(), value));
    for (const auto &[key, word] : options.words)
        detail::check(inhomog_fit_options_set_text(handle.get(), key.c_str(), word.c_str()));
    if (options.keep_duplicates)
        detail::check(inhomog_fit_options_keep_duplicates(handle.get()));
    return Report(sites, handle.get(), seed);
}

/// Nodes in motion. It changes as it steps, so it can be moved but not copied.
class Walk {
  public:
    Walk(const Pattern &start, const std::string &text, double interval, std::uint64_t seed)
        : handle_(detail::value<inhomog_walk *>(inhomog_walk_new, start.get(), text.c_str(),
                                                interval, seed),
                  inhomog_walk_free) {}

    void step() { detail::check(inhomog_walk_step(handle_.get())); }
    double time() const { return inhomog_walk_time(handle_.get()); }
    Pattern pattern() const { return Pattern(std::in_place, inhomog_walk_pattern, handle_.get()); }

  private:
    std::unique_ptr<inhomog_walk, void (*)(inhomog_walk *)> handle_;
};

/// A number from the papers' theory.
inline double theory(const std::string &quantity) {
    return detail::value<double>(inhomog_theory, quantity.c_str());
}
/// A law or a density from the papers' theory.
inline std::vector<double> theory(const std::string &quantity,
                                  const std::vector<double> &arguments) {
    return detail::curve(arguments, inhomog_theory_curve, quantity.c_str());
}

/// `text` with `key=value` added, exactly and whatever the locale.
inline std::string with(const std::string &text, const std::string &key, double value) {
    std::vector<char> out(text.size() + key.size() + 32);
    detail::check(
        inhomog_text_with_number(text.c_str(), key.c_str(), value, out.data(), out.size()));
    return out.data();
}

/// A model in the catalog.
struct ModelInfo {
    struct Parameter {
        std::string name, description;
        /// Empty if there is none.
        std::string default_value;
        inhomog_parameter_range range{};
        /// What it takes beside any numbers.
        std::vector<std::string> words{};
    };
    std::string name, description, example;
    std::vector<Parameter> parameters;
    bool follows_maps = false;
};

inline std::vector<ModelInfo> catalog() {
    std::vector<ModelInfo> out;
    for (std::size_t model = 0; const char *name = inhomog_catalog_name(model); ++model) {
        out.push_back({name,
                       inhomog_catalog_description(model),
                       inhomog_catalog_example(model),
                       {},
                       inhomog_catalog_follows_maps(model) != 0});
        for (std::size_t i = 0; const char *key = inhomog_catalog_parameter_name(model, i); ++i)
            out.back().parameters.push_back(
                {key, inhomog_catalog_parameter_description(model, i),
                 detail::text(inhomog_catalog_parameter_default(model, i)),
                 detail::value<inhomog_parameter_range>(inhomog_catalog_parameter_range, model, i),
                 detail::names(inhomog_catalog_parameter_word, model, i)});
    }
    return out;
}

/// While it lives, this thread's long calls report to `callback`, which returns false to cancel.
/// What the callback throws comes out of the interrupted call.
class ProgressScope {
  public:
    explicit ProgressScope(std::function<bool(double fraction)> callback)
        : callback_(std::move(callback)), outer_(current_) {
        activate(this);
    }
    ~ProgressScope() { activate(outer_); }
    ProgressScope(const ProgressScope &) = delete;
    ProgressScope &operator=(const ProgressScope &) = delete;

  private:
    static void activate(ProgressScope *scope) {
        current_ = scope;
        inhomog_set_progress(scope ? report : nullptr, scope);
    }
    static std::int32_t report(double fraction, void *scope) noexcept {
        try {
            return static_cast<ProgressScope *>(scope)->callback_(fraction) ? 0 : 1;
        } catch (...) {
            detail::thrown = std::current_exception();
            return 1;
        }
    }

    static inline thread_local ProgressScope *current_ = nullptr;
    std::function<bool(double)> callback_;
    ProgressScope *outer_;
};

inline std::vector<std::string> measures() { return detail::names(inhomog_measure_name); }
inline std::vector<std::string> summaries() { return detail::names(inhomog_summary_name); }
inline std::vector<std::string> indices() { return detail::names(inhomog_index_name); }
inline std::vector<std::string> quantities() { return detail::names(inhomog_theory_name); }
inline std::vector<std::string> formats() { return detail::names(inhomog_format_name); }
inline void set_thread_limit(std::size_t limit) { inhomog_set_thread_limit(limit); }
inline std::string vector_path() { return inhomog_vector_path(); }
inline std::string version() { return inhomog_version(); }

} // namespace inhomog

#endif
