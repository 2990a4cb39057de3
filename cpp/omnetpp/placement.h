// What the OMNeT++ plugin does, in plain C++ that can be tested without a simulation kernel.
#ifndef INHOMOG_OMNETPP_PLACEMENT_H
#define INHOMOG_OMNETPP_PLACEMENT_H

#include <inhomog.hpp>

#include <map>
#include <string>
#include <tuple>

namespace inhomog::omnetpp {

/// The arguments that name a layout in an ini file.
struct Request {
    std::string model;
    std::string window;
    /// Tells apart layouts of the same model and window.
    std::int64_t stream = 0;
};

/// The layouts of the current run. OMNeT++ asks for one coordinate at a time, so each layout is
/// drawn once and kept. Every failure is an inhomog::Error.
class Placement {
  public:
    /// Says which run the next calls belong to. A process may make many, and a new one forgets the
    /// layouts of the last.
    void enter(const std::string &run_id, const std::string &seed_set);

    /// The number of nodes that the model draws from its intensity.
    std::int64_t count(const Request &request);

    /// The position of node `index` of `count`.
    ///
    /// If `count` is what count() gave for this request, the position is from that same layout.
    /// `owner` names the module vector, so that two are never stacked by mistake; it may be empty.
    Point position(const Request &request, std::int64_t index, std::int64_t count,
                   const std::string &owner);

  private:
    struct Layout {
        Pattern pattern;
        std::string owner;
    };
    using Key = std::tuple<std::string, std::string, std::int64_t, std::size_t>;

    Layout &layout(const Request &request, std::size_t count);

    std::string run_id_;
    std::uint64_t seed_set_ = 0;
    std::map<Key, Layout> layouts_;
};

} // namespace inhomog::omnetpp

#endif
