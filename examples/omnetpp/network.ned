// Stands where INET's StationaryMobility would, so that the example needs nothing but OMNeT++. As
// there, a coordinate that is not set is drawn from the constraint area, and is NaN without one.
// Each position is recorded in the scalar file.
module Mobility
{
    parameters:
        bool initFromDisplayString = default(true);
        double constraintAreaMinX @unit(m) = default(-inf m);
        double constraintAreaMaxX @unit(m) = default(inf m);
        double constraintAreaMinY @unit(m) = default(-inf m);
        double constraintAreaMaxY @unit(m) = default(inf m);
        double constraintAreaMinZ @unit(m) = default(-inf m);
        double constraintAreaMaxZ @unit(m) = default(inf m);
        double initialX @unit(m) = default(uniform(constraintAreaMinX, constraintAreaMaxX));
        double initialY @unit(m) = default(uniform(constraintAreaMinY, constraintAreaMaxY));
        double initialZ @unit(m) = default(uniform(constraintAreaMinZ, constraintAreaMaxZ));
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

// The functions serve in NED too. Each cell takes its own index as the stream.
module Cell
{
    parameters:
        int stream;
        host[*].mobility.initialX = inhomogX("uniform", "300x300", stream);
        host[*].mobility.initialY = inhomogY("uniform", "300x300", stream);
        host[*].mobility.initialZ = inhomogZ("uniform", "300x300", stream);
    submodules:
        host[10]: Host;
}

network Cells
{
    submodules:
        cell[3]: Cell {
            stream = index;
        }
}
