/* Unicode's general categories and simple case mappings. */
#include "services.h"

/* Every `stride`th character from `first` to `last` maps to itself plus `shift`. */
struct case_run {
    uint32_t first, last;
    int32_t shift : 24, stride : 8;
};

#include "unicode_tables.h"

#define COUNT(table) (sizeof(table) / sizeof *(table))

/* The position of a constructor of Data.Char.GeneralCategory. */
W rt_unicode_category(W c) {
    size_t low = 0, high = COUNT(category_runs);
    while (high - low > 1) {
        size_t middle = (low + high) / 2;
        if (category_runs[middle] >> 5 <= c) low = middle;
        else high = middle;
    }
    return category_runs[low] & 31;
}

static W map_case(const struct case_run *runs, size_t count, W c) {
    for (const struct case_run *run = runs; run < runs + count && run->first <= c; run++)
        if (c <= run->last && (c - run->first) % (W)run->stride == 0) return c + (W)run->shift;
    return c;
}

W rt_unicode_upper(W c) { return map_case(upper_runs, COUNT(upper_runs), c); }

W rt_unicode_lower(W c) { return map_case(lower_runs, COUNT(lower_runs), c); }

W rt_unicode_title(W c) { return map_case(title_runs, COUNT(title_runs), c); }
