// Runs the module's test suite where ns-3 was installed without its own test runner.
#include "ns3/test.h"

int main(int argc, char *argv[]) { return ns3::TestRunner::Run(argc, argv); }
