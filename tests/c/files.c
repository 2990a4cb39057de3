/* Files in and out: layouts, their columns and notes, windows and recipes. */
#define _POSIX_C_SOURCE 200809L
#include "check.h"

#include <unistd.h>

static const char towers[] = "id;Opérateur;latitude;longitude;z\n"
                             "007;North;48.8;2.3;25\n"
                             "008;South;48.85;2.35;25\n"
                             "009;north;48.9;2.4;30\n"
                             "010;North;;;\n";

static void put(const char *path, const char *content) {
    FILE *file = fopen(path, "w");
    CHECK(file && fputs(content, file) >= 0 && fclose(file) == 0);
}

static int tells(const inhomog_notes *notes, const char *word, int is_warning) {
    for (size_t i = 0; inhomog_notes_text(notes, i); ++i)
        if (strstr(inhomog_notes_text(notes, i), word))
            return inhomog_notes_is_warning(notes, i) == is_warning;
    return 0;
}

static void reading_and_writing(void) {
    inhomog_options *options;
    inhomog_layout *sites, *back;
    inhomog_notes *notes;
    double xyz[6], again[6], lonlat[4];
    const char *id;
    put("towers.csv", towers);

    OK(inhomog_options_new(&options));
    OK(inhomog_options_set_text(options, "where", "operateur=north"));
    OK(inhomog_options_set_text(options, "keep", "id"));
    OK(inhomog_layout_read("towers.csv", options, &sites));
    OK(inhomog_layout_positions(sites, xyz, 6));
    OK(inhomog_layout_column_text(sites, "id", 1, &id));
    OK(inhomog_layout_write(sites, "towers.geojson", NULL, NULL));

    /* The geodesic on WGS 84, from PROJ. */
    const double dx = xyz[3] - xyz[0], dy = xyz[4] - xyz[1];
    NEAR((dx * dx + dy * dy) / (13324.125 * 13324.125), 1, 1e-5);
    CHECK(inhomog_layout_count(sites) == 2 && xyz[2] == 25 &&
          inhomog_layout_heights(sites)[1] == 30);
    CHECK(!strcmp(id, "009") && !inhomog_layout_column_name(sites, 1));
    OK(inhomog_layout_lonlat(sites, lonlat, 4));
    NEAR(lonlat[2], 2.4, 1e-7);
    NEAR(lonlat[3], 48.9, 1e-7);
    OK(inhomog_layout_notes(sites, &notes));
    CHECK(tells(notes, "without a position left out (line 5)", 0) && tells(notes, "`window`", 0));

    OK(inhomog_layout_read("towers.geojson", NULL, &back));
    OK(inhomog_layout_positions(back, again, 6));
    OK(inhomog_layout_column_text(back, "ID", 0, &id));
    CHECK(!memcmp(xyz, again, sizeof xyz) && !strcmp(id, "007"));
    CHECK(!strcmp(inhomog_layout_crs(back), inhomog_layout_crs(sites)));
    inhomog_layout_free(back);

    FAILS(inhomog_layout_read("nowhere.csv", NULL, &back), INHOMOG_ERROR_FILE, "nowhere.csv");
    FAILS(inhomog_layout_positions(sites, xyz, 5), INHOMOG_ERROR_INVALID_ARGUMENT, "needs 6");
    FAILS(inhomog_layout_column_text(sites, "id", 2, &id), INHOMOG_ERROR_INVALID_ARGUMENT,
          "node 2");
    FAILS(inhomog_layout_write(sites, "towers.xlsx", NULL, NULL), INHOMOG_ERROR_INVALID_ARGUMENT,
          "xlsx");
    OK(inhomog_options_set_number(options, "merj", 0.5));
    FAILS(inhomog_layout_read("towers.csv", options, &back), INHOMOG_ERROR_INVALID_ARGUMENT,
          "merge");
    CHECK(!back && !remove("towers.csv") && !remove("towers.geojson"));
    inhomog_notes_free(notes);
    inhomog_layout_free(sites);
    inhomog_options_free(options);
}

static void windows_and_recipes(void) {
    const char stored[] = "# inhomog window: square.geojson\n1,2\n3,4\n";
    inhomog_window *window;
    inhomog_options *options;
    inhomog_generator *generator;
    inhomog_layout *first, *second, *twin;
    inhomog_recipe recipe;
    inhomog_notes *notes;
    double drawn[15], redrawn[15];

    /* A tenth of a degree of latitude, and of longitude at the equator, on WGS 84. */
    OK(inhomog_window_parse("degrees:10..10.1,-0.05..0.05", &window));
    NEAR(inhomog_window_upper(window)[0], 11131.95, 0.01);
    NEAR(inhomog_window_upper(window)[1], 11057.43, 0.01);
    inhomog_window_free(window);

    /* The caller may name an outline's file. A stored file may not. */
    put("square.geojson",
        "{\"type\": \"Polygon\", \"coordinates\": [[[0,0],[900,0],[900,900],[0,900],[0,0]]]}");
    OK(inhomog_window_parse("square.geojson", &window));
    CHECK(inhomog_window_volume(window) == 810000);
    FAILS(inhomog_layout_from_bytes(stored, strlen(stored), "stored", NULL, &first),
          INHOMOG_ERROR_FILE, "window");

    OK(inhomog_options_new(&options));
    OK(inhomog_options_set_text(options, "model", "ssi:radius=50"));
    OK(inhomog_options_set_text(options, "window", "square.geojson"));
    OK(inhomog_options_set_number(options, "count", 5));
    OK(inhomog_options_set_number(options, "height", 1.5));
    OK(inhomog_generator_new(options, &generator));
    OK(inhomog_generator_draw(generator, 1, &first));
    OK(inhomog_generator_draw(generator, 7, &second));
    OK(inhomog_layout_redraw(first, 7, &twin));
    OK(inhomog_layout_positions(second, drawn, 15));
    OK(inhomog_layout_positions(twin, redrawn, 15));
    OK(inhomog_layout_recipe(twin, &recipe));
    CHECK(!memcmp(drawn, redrawn, sizeof drawn) && drawn[14] == 1.5);
    CHECK(!strcmp(recipe.model, "ssi:radius=50") && recipe.count == 5 && recipe.seed == 7);

    OK(inhomog_layout_write_walk(twin, "stable:edge=wrap", 1, 3, 1, "walk.movements", NULL,
                                 &notes));
    CHECK(tells(notes, "crosses the whole field", 1));
    CHECK(!remove("square.geojson") && !remove("walk.movements"));
    inhomog_notes_free(notes);
    inhomog_layout_free(first);
    inhomog_layout_free(second);
    inhomog_layout_free(twin);
    inhomog_generator_free(generator);
    inhomog_options_free(options);
    inhomog_window_free(window);
}

int main(void) {
    char folder[] = "/tmp/inhomog-files-XXXXXX";
    CHECK(mkdtemp(folder) && chdir(folder) == 0);
    reading_and_writing();
    windows_and_recipes();
    CHECK(rmdir(folder) == 0);
    return 0;
}
