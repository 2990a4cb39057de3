// Stands where INET's StationaryMobility would, with the same parameters, so that the example needs
// nothing but OMNeT++. Each position is recorded in the scalar file.
module Mobility
{
    parameters:
        bool initFromDisplayString = default(true);
        double initialX @unit(m) = default(0m);
        double initialY @unit(m) = default(0m);
        double initialZ @unit(m) = default(0m);
}

module Host
{
    submodules:
        mobility: Mobility;
}

network Field
{
    parameters:
        int numHosts = default(50);
        int numStations = default(0);
    submodules:
        host[numHosts]: Host;
        station[numStations]: Host;
}
