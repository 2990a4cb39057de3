// NED functions that place nodes from an ini file. All but the talk with the kernel is in
// placement.cc.
#include "placement.h"

#include <omnetpp.h>

namespace {

using namespace ::omnetpp;
using inhomog::omnetpp::Node;
using inhomog::omnetpp::Placement;
using inhomog::omnetpp::Request;

/// One for all functions, so that the coordinates come from the layout that was counted.
/// Its warnings do not go to the log, which Cmdenv hides in express mode.
Placement placement([](const std::string &text) {
    getEnvir()->printfmsg("inhomog: warning: %s", text.c_str());
});

/// Runs `work` on this run's layouts. The kernel adds the function's name and the ini line to an
/// error.
template <class Work>
cValue evaluate(cValue argv[], int argc, Work work) {
    try {
        cConfiguration *config = getEnvir()->getConfig();
        const std::string run_id = config->substituteVariables("${runid}");
        placement.enter(run_id, config->substituteVariables("${seedset}"));
        return work(Request{argv[0].stdstringValue(), argv[1].stdstringValue(),
                            argc > 2 ? argv[2].intValue() : 0});
    } catch (const inhomog::Error &error) {
        throw cRuntimeError("%s", error.what());
    }
}

/// The module whose parameter is being evaluated. The kernel passes the one in which the line is
/// written, which may be an ancestor, but evaluates a parameter in the context of its owner.
cModule *owner(cComponent *written_in) {
    auto *module = dynamic_cast<cModule *>(written_in);
    cModule *current = getSimulation()->getContextModule();
    return module && current && module->containsModule(current) ? current : module;
}

/// The nearest element of a module vector that encloses `module`, unless the arguments number it.
Node find_node(cModule *module, cValue argv[], int argc) {
    cModule *element = module;
    while (element && !element->isVector())
        element = element->getParentModule();
    const bool numbered = argc == 5;
    if (!numbered && (!element || argc == 4))
        throw cRuntimeError("use it inside a module vector, or give both an index and a count");

    std::string group = module ? module->getFullPath() : "";
    if (element)
        group = element->getParentModule()->getFullPath() + "." + element->getName();
    if (numbered)
        return {group, argv[3].intValue(), argv[4].intValue(), true};
    return {group, element->getIndex(), element->getVectorSize(), false};
}

template <double inhomog::Point::*axis>
cValue coordinate(cComponent *context, cValue argv[], int argc) {
    return evaluate(argv, argc, [&](const Request &request) {
        const Node node = find_node(owner(context), argv, argc);
        return cValue(placement.position(request, node).*axis, "m");
    });
}

cValue count(cComponent *, cValue argv[], int argc) {
    return evaluate(argv, argc, [](const Request &request) {
        return cValue(static_cast<intval_t>(placement.count(request)));
    });
}

} // namespace

#define INHOMOG_ARGUMENTS "(string model, string window, int stream?, int index?, int count?)"

Define_NED_Function2(coordinate<&inhomog::Point::x>, "quantity inhomogX" INHOMOG_ARGUMENTS,
                     "inhomog",
                     "The x coordinate, in meters, of this node of a module vector in a layout.");
Define_NED_Function2(coordinate<&inhomog::Point::y>, "quantity inhomogY" INHOMOG_ARGUMENTS,
                     "inhomog", "The y coordinate, in meters, or 0 in a 1D window.");
Define_NED_Function2(coordinate<&inhomog::Point::z>, "quantity inhomogZ" INHOMOG_ARGUMENTS,
                     "inhomog", "The z coordinate, in meters, or 0 unless the window is 3D.");
Define_NED_Function2(count, "int inhomogCount(string model, string window, int stream?)", "inhomog",
                     "The number of nodes that a model with an intensity draws in the window.");
