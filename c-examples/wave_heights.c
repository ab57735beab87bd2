/* Turns a file of wave spectra into significant heights, periods and directions.
 *
 *   wave_heights [SPECTRA [OUTPUT]]
 *
 * The spectra may be in any form and any order, among other fields. OUTPUT has the WMO's ratified
 * parameters, which other GRIB readers know.
 */
#include <gribforge.h>
#include <stdio.h>
#include <stdlib.h>

static void require(int code)
{
    if (code != GRIB_SUCCESS) {
        fprintf(stderr, "wave_heights: %s\n", gribforge_last_error());
        exit(EXIT_FAILURE);
    }
}

static void *not_null(void *pointer, const char *what)
{
    if (!pointer) {
        perror(what);
        exit(EXIT_FAILURE);
    }
    return pointer;
}

static long long validity(const grib_handle *bin)
{
    long date, time;
    require(codes_get_long(bin, "validityDate", &date));
    require(codes_get_long(bin, "validityTime", &time));
    return 10000LL * date + time;
}

static void write_parameters(const gribforge_matrix *spectrum, FILE *output)
{
    static const char *const names[] = {"hs", "tm02", "tp", "dm"};
    int code;
    grib_handle *header = gribforge_matrix_get_message(spectrum, 0, &code);
    require(code);
    gribforge_waves *waves = gribforge_waves_from_spectrum(spectrum, 0, 0, &code);
    require(code);

    printf("%lld:", validity(header));
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        const void *bytes;
        size_t length;
        double highest;
        grib_handle *field = gribforge_waves_get_message(waves, names[i], header, "wmo", &code);
        require(code);
        require(codes_get_double(field, "max", &highest));
        printf("  %s up to %.2f", names[i], highest);
        require(codes_get_message(field, &bytes, &length));
        not_null(fwrite(bytes, length, 1, output) == 1 ? output : NULL, "writing");
        codes_handle_delete(field);
    }
    printf("\n");
    gribforge_waves_delete(waves);
    codes_handle_delete(header);
}

int main(int argc, char **argv)
{
    const char *input_path = argc > 1 ? argv[1] : "spectra.grib2";
    const char *output_path = argc > 2 ? argv[2] : "waves.grib2";
    size_t count;
    int code;
    gribforge_sets *sets = gribforge_sets_open(input_path, &code);
    require(code);
    require(gribforge_sets_get_counts(sets, &count, NULL, NULL));
    FILE *output = not_null(fopen(output_path, "wb"), output_path);

    for (size_t i = 0; i < count; i++) {
        gribforge_matrix *spectrum = gribforge_sets_get_matrix(sets, i, 0, &code);
        require(code);
        write_parameters(spectrum, output);
        gribforge_matrix_delete(spectrum);
    }
    gribforge_sets_delete(sets);
    return fclose(output) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
