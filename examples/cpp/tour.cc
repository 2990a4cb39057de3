// A tour of the C++ interface: generate, measure, fit, place users and walk.
#include <inhomog.hpp>

#include <iostream>

int main() try {
    const inhomog::Model model = inhomog::Model("matern2").with("radius", 60);
    const inhomog::Pattern sites = model.generate("1000x1000", 60, /* seed */ 1);
    for (const inhomog::Point site : sites)
        std::cout << site.x << ' ' << site.y << '\n';
    std::cout << "inhomogeneity " << sites.measure() << '\n';

    inhomog::FitOptions options;
    options.models = {"poisson", "matern2", "stable"};
    const inhomog::ProgressScope progress([](double fraction) {
        std::cerr << static_cast<int>(100 * fraction) << "%\r";
        return true; // false cancels
    });
    const inhomog::Report report = inhomog::fit(sites, /* seed */ 1, options);
    std::cout << report.verdict() << '\n';
    if (const auto best = report.best())
        std::cout << best->text() << '\n';

    const auto [users, station_of] = sites.place_users("gaussian:sigma=20", 5, /* seed */ 2);
    std::cout << "user 0 belongs to station " << station_of[0] << '\n';
    inhomog::Walk walk(users, "hold:speed=1.5", /* interval */ 1, /* seed */ 3);
    while (walk.time() < 60)
        walk.step();
    std::cout << users.measure() << " became " << walk.pattern().measure() << '\n';
} catch (const inhomog::Error &error) {
    std::cerr << error.what() << '\n';
    return 1;
}
