// Calibrates a load cell: fits grams = offset + gain * counts to a few known weights.
#include <orthofit.h>

// On an AVR the data must be in RAM: the library cannot read PROGMEM.
const float counts[] = {84210, 126190, 168230, 294180, 504220};
const float grams[] = {0, 100, 200, 500, 1000};
const size_t points = sizeof counts / sizeof *counts;

void setup()
{
    Serial.begin(115200);
    float x[2];
    const orthofit_status status = orthofit_line_fit_f32(counts, grams, points, x);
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
