// Tracks a battery's open-circuit voltage and resistance, volts = open - ohms * amps, as they
// drift.
#include <orthofit.h>

const size_t memory_len = ORTHOFIT_SMALL_STREAM_MEMORY(2);
float memory[memory_len];
orthofit_small_stream_f32 stream;
float estimate[2];
unsigned long samples;

// Put your own sensors here. This battery's resistance doubles at sample 200.
void measure(float &amps, float &volts)
{
    amps = 0.5F * (samples % 5);
    volts = 3.7F - (samples < 200 ? 0.05F : 0.1F) * amps;
}

void setup()
{
    Serial.begin(115200);
    orthofit_small_stream_init_f32(&stream, 2, true, memory, memory_len);
}

void loop()
{
    float amps;
    float volts;
    measure(amps, volts);
    const float input = -amps;
    orthofit_small_stream_forget_f32(&stream, 0.95F); // remembers about 20 samples
    orthofit_small_stream_add_f32(&stream, &input, volts, 1);

    // While the current stands still the fit comes to be refused, and the last good estimate stays.
    orthofit_small_stream_fit_f32(&stream, estimate);
    if (++samples % 200 == 0) {
        Serial.print(estimate[0], 3);
        Serial.print(F(" V, "));
        Serial.print(estimate[1], 3);
        Serial.println(F(" ohm"));
    }
    delay(1);
}
