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
    if (run_id != run_id_ || seed != seed_set_) {
        occupants_.clear();
        streams_.clear();
        groups_.clear();
        layouts_.clear();
    }
    run_id_ = run_id;
    seed_set_ = seed;
}

std::int64_t Placement::count(const Request &request) {
    return static_cast<std::int64_t>(layout(request, key(request, any_count)).size());
}

Point Placement::position(const Request &request, const Node &node) {
    if (node.index < 0 || node.index >= node.count)
        refuse("the index " + std::to_string(node.index) + " is not that of one of " +
               std::to_string(node.count) + " nodes; indices start at 0");
    const auto index = static_cast<std::size_t>(node.index);
    const auto count = static_cast<std::size_t>(node.count);
    Group &found = group(request, node);
    if (found.layout.size() != count)
        resize(found, request, count);
    const Point point = found.layout[index];
    occupy(found, point);
    found.placed.insert(index);
    return point;
}

/// The key of the layout with `count` nodes: the one that was counted, if it has as many.
Placement::LayoutKey Placement::key(const Request &request, std::size_t count) const {
    if (request.stream < 0)
        refuse("the stream must be 0 or more, not " + std::to_string(request.stream));
    LayoutKey key{parse<Model>("model", request.model).text(),
                  parse<Window>("window", request.window).text(), request.stream, any_count};
    const auto counted = layouts_.find(key);
    if (counted == layouts_.end() || counted->second.size() != count)
        key.count = count;
    return key;
}

const Pattern &Placement::layout(const Request &request, const LayoutKey &key) {
    if (const auto known = layouts_.find(key); known != layouts_.end())
        return known->second;
    // Stream 0 uses the seed set itself, so that `inhomog generate --seed` shows the same layout.
    const auto stream = static_cast<std::uint64_t>(key.stream);
    const std::uint64_t seed = stream == 0 ? seed_set_ : derive_seed(seed_set_, stream);
    const Pattern drawn = Model(request.model).generate(request.window, key.count, seed);
    for (const std::string &warning : drawn.warnings())
        warn(warning);
    return layouts_.emplace(key, drawn).first->second;
}

Placement::Group &Placement::group(const Request &request, const Node &node) {
    const auto name = std::make_tuple(node.group, request.model, request.window, request.stream);
    if (const auto known = groups_.find(name); known != groups_.end())
        return known->second;
    const LayoutKey wanted = key(request, static_cast<std::size_t>(node.count));
    const Group fresh{node.group, node.numbered, wanted, layout(request, wanted), {}};
    return groups_.emplace(name, fresh).first->second;
}

/// Follows a vector whose size has changed. That is sound only if the layout of the new size begins
/// with the nodes that are already placed, as a layout of independent nodes does.
void Placement::resize(Group &group, const Request &request, std::size_t count) {
    const LayoutKey wanted = key(request, count);
    const Pattern resized = layout(request, wanted);
    for (const std::size_t index : group.placed) {
        if (index < count && resized[index] != group.layout[index])
            refuse(group.path + " has gone from " + std::to_string(group.layout.size()) + " to " +
                   std::to_string(count) +
                   " nodes, and its nodes would come from different layouts. Give the most that it "
                   "will ever have, as in inhomogX(model, window, 0, parentIndex(), 200)");
    }
    // A vector that grows node by node must not leave a layout behind at every size.
    if (group.key.count != any_count)
        layouts_.erase(group.key);
    group.key = wanted;
    group.layout = resized;
}

/// The stream alone decides the random numbers. Two layouts of one stream are therefore never
/// independent, and whatever their models and counts, they may have positions in common.
void Placement::occupy(const Group &group, Point position) {
    const std::int64_t stream = group.key.stream;
    const auto place = std::make_tuple(stream, position.x, position.y, position.z);
    const Group &occupant = *occupants_.try_emplace(place, &group).first->second;
    const bool on_purpose = occupant.key == group.key && (occupant.numbered || group.numbered);
    if (occupant.path != group.path && !on_purpose)
        refuse(group.path + " would stand on the very positions of " + occupant.path +
               ". Give it another stream, as the third argument");

    const Group &first = *streams_.try_emplace(stream, &group).first->second;
    if (group.placed.empty() && !(first.key == group.key))
        warn(group.path + " and " + first.path + " have different layouts from stream " +
             std::to_string(stream) +
             ", which are not independent. Give each layout a stream of its own, as the third "
             "argument, and all coordinates of a node the same arguments");
}

void Placement::warn(const std::string &text) {
    if (warned_.insert(text).second)
        warn_(text);
}

} // namespace inhomog::omnetpp
