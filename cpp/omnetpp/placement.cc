#include "placement.h"

#include <charconv>

namespace inhomog::omnetpp {
namespace {

[[noreturn]] void refuse(const std::string &message) {
    throw Error(INHOMOG_ERROR_INVALID_ARGUMENT, message);
}

/// Parses an argument, and names it if that fails.
template <class T>
T parse(const char *name, const std::string &text) {
    try {
        return T(text);
    } catch (const Error &error) {
        throw Error(error.status(), std::string(name) + " \"" + text + "\": " + error.what());
    }
}

} // namespace

void Placement::enter(const std::string &run_id, const std::string &seed_set) {
    std::uint64_t seed = 0;
    const char *end = seed_set.data() + seed_set.size();
    const auto read = std::from_chars(seed_set.data(), end, seed);
    if (read.ec != std::errc() || read.ptr != end)
        refuse("seed-set must be a whole number of 0 or more, not \"" + seed_set + "\"");
    if (run_id != run_id_ || seed != seed_set_)
        layouts_.clear();
    run_id_ = run_id;
    seed_set_ = seed;
}

std::int64_t Placement::count(const Request &request) {
    return static_cast<std::int64_t>(layout(request, any_count).pattern.size());
}

Point Placement::position(const Request &request, std::int64_t index, std::int64_t count,
                          const std::string &owner) {
    if (index < 0 || index >= count)
        refuse("the index " + std::to_string(index) + " is not that of one of " +
               std::to_string(count) + " nodes; indices start at 0");
    const auto size = static_cast<std::size_t>(count);
    const auto drawn = layouts_.find({request.model, request.window, request.stream, any_count});
    const bool counted = drawn != layouts_.end() && drawn->second.pattern.size() == size;
    Layout &found = counted ? drawn->second : layout(request, size);

    if (found.owner.empty())
        found.owner = owner;
    if (!owner.empty() && owner != found.owner)
        refuse(owner + " would stand on the very positions of " + found.owner +
               ". Give it another stream, as the third argument");
    return found.pattern[static_cast<std::size_t>(index)];
}

Placement::Layout &Placement::layout(const Request &request, std::size_t count) {
    const Key key{request.model, request.window, request.stream, count};
    if (const auto known = layouts_.find(key); known != layouts_.end())
        return known->second;
    if (request.stream < 0)
        refuse("the stream must be 0 or more, not " + std::to_string(request.stream));

    // Stream 0 uses the seed set itself, so that `inhomog generate --seed` shows the same layout.
    const auto stream = static_cast<std::uint64_t>(request.stream);
    const std::uint64_t seed = stream == 0 ? seed_set_ : derive_seed(seed_set_, stream);
    const Model model = parse<Model>("model", request.model);
    const Window window = parse<Window>("window", request.window);
    return layouts_.emplace(key, Layout{model.generate(window, count, seed), ""}).first->second;
}

} // namespace inhomog::omnetpp
