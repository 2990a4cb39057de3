// What the OMNeT++ plugin does, in plain C++ that can be tested without a simulation kernel.
#ifndef INHOMOG_OMNETPP_PLACEMENT_H
#define INHOMOG_OMNETPP_PLACEMENT_H

#include <inhomog.hpp>

#include <map>
#include <set>
#include <string>
#include <tuple>

namespace inhomog::omnetpp {

/// The arguments that name a layout in an ini file.
struct Request {
    std::string model;
    std::string window;
    /// Tells apart the layouts of one run.
    std::int64_t stream = 0;
};

/// The node whose position is asked for.
struct Node {
    /// The path of its module vector, or its own if it is in none.
    std::string group;
    std::int64_t index = 0;
    std::int64_t count = 0;
    /// Whether the user gave the index and the count, and so may share a layout on purpose.
    bool numbered = false;
};

/// The layouts of the current run. OMNeT++ asks for one coordinate at a time, so each layout is
/// drawn once and kept. Every failure is an inhomog::Error.
class Placement {
  public:
    /// `warn` shows a warning to the user. It gets each text once.
    explicit Placement(std::function<void(const std::string &)> warn) : warn_(std::move(warn)) {}

    /// Says which run the next calls belong to. A process may make many, and a new one forgets the
    /// layouts of the last.
    void enter(const std::string &run_id, const std::string &seed_set);

    /// The number of nodes that the model draws from its intensity.
    std::int64_t count(const Request &request);

    /// The node's position. If its count is what count() gave for this request, the position is
    /// from that same layout.
    ///
    /// Refuses to put a node on one of another group, and to spread a group over several layouts.
    Point position(const Request &request, const Node &node);

  private:
    /// All that decides a layout within a run. The texts are as the library prints them.
    struct LayoutKey {
        std::string model;
        std::string window;
        std::int64_t stream;
        /// Or any_count.
        std::size_t count;

        auto tied() const { return std::tie(model, window, stream, count); }
        bool operator<(const LayoutKey &other) const { return tied() < other.tied(); }
        bool operator==(const LayoutKey &other) const { return tied() == other.tied(); }
    };

    /// The nodes of one module vector that take their positions from one request.
    struct Group {
        std::string path;
        bool numbered;
        LayoutKey key;
        Pattern layout;
        /// The indices that have been handed out.
        std::set<std::size_t> placed;
    };

    LayoutKey key(const Request &request, std::size_t count) const;
    const Pattern &layout(const Request &request, const LayoutKey &key);
    Group &group(const Request &request, const Node &node);
    void resize(Group &group, const Request &request, std::size_t count);
    void occupy(const Group &group, Point position);
    void warn(const std::string &text);

    std::function<void(const std::string &)> warn_;
    std::set<std::string> warned_;
    std::string run_id_;
    std::uint64_t seed_set_ = 0;
    std::map<LayoutKey, Pattern> layouts_;
    /// By path, and by the model, window and stream as they were written.
    std::map<std::tuple<std::string, std::string, std::string, std::int64_t>, Group> groups_;
    /// The first group of each stream.
    std::map<std::int64_t, const Group *> streams_;
    /// The first group at each position of each stream.
    std::map<std::tuple<std::int64_t, double, double, double>, const Group *> occupants_;
};

} // namespace inhomog::omnetpp

#endif
