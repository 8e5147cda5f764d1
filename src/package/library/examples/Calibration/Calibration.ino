// Calibrates a load cell: fits grams = offset + gain * counts to a few known weights.
#include <orthofit.h>

// On an AVR the data must be in RAM: the library cannot read PROGMEM.
const float counts[] = {84210, 126190, 168230, 294180, 504220};
const float grams[] = {0, 100, 200, 500, 1000};
const size_t points = sizeof counts / sizeof *counts;
const size_t work_len = ORTHOFIT_FIT_WORK(2, 1);
float work[work_len];

void setup()
{
    Serial.begin(115200);
    orthofit_fit_options_f32 options = {}; // the AVR's C++ cannot skip fields in an initializer
    options.intercept = true;
    float x[2];
    const orthofit_status status = orthofit_fit_f32(orthofit_col_major_f32(counts, points, 1),
                                                    orthofit_col_major_f32(grams, points, 1), x,
                                                    &options, NULL, work, work_len);
    if (status != ORTHOFIT_OK) {
        Serial.print(F("no fit: status "));
        Serial.println(status);
        return;
    }
    Serial.print(F("offset "));
    Serial.print(x[0], 2);
    Serial.print(F(" g, counts per gram "));
    Serial.println(1 / x[1], 2);
}

void loop()
{
}
