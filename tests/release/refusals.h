/* Appended to a release's own assertions. A later release may accept what that one refused, and may
 * word a refusal differently. If it still refuses, the status must be the same. */
#undef FAILS
#define FAILS(call, status, word)                                                                  \
    do {                                                                                           \
        const inhomog_status answer = (call);                                                      \
        CHECK(answer == (status) || answer == INHOMOG_OK);                                         \
    } while (0)

#ifdef THROWS
#undef THROWS
#define THROWS(statement, word)                                                                    \
    try {                                                                                          \
        statement;                                                                                 \
    } catch (const inhomog::Error &error) {                                                        \
        CHECK(error.status() != INHOMOG_OK);                                                       \
    }
#endif
