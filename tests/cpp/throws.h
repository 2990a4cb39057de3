#ifndef THROWS_H
#define THROWS_H

#include "../c/check.h"

#include <inhomog.hpp>

/// The statement throws an inhomog::Error whose message has this word.
#define THROWS(statement, word)                                                                    \
    try {                                                                                          \
        statement;                                                                                 \
        CHECK(!"it throws");                                                                       \
    } catch (const inhomog::Error &error) {                                                        \
        CHECK(error.status() != INHOMOG_OK && strstr(error.what(), word));                         \
    }

#endif
