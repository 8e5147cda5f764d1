// Written against version 1.0, where it fitted an Uno: a line with error bars, beside an I2C
// sensor.
#include <Wire.h>
#include <orthofit.h>

const size_t memory_len = ORTHOFIT_STREAM_MEMORY(2, 1);
const size_t work_len = ORTHOFIT_STREAM_WORK(2, 1);
float memory[memory_len];
float work[work_len];
orthofit_stream_f32 stream;
unsigned long samples;

// No sensor answers in the simulator, so it is asked only once a key has been pressed.
int read_sensor()
{
    if (!Serial.available()) {
        return 0;
    }
    Wire.beginTransmission(0x48);
    Wire.write(0);
    Wire.endTransmission();
    Wire.requestFrom(0x48, 1);
    return Wire.read();
}

void setup()
{
    Serial.begin(115200);
    Wire.begin();
    orthofit_stream_init_f32(&stream, 2, 1, memory, memory_len);
}

void loop()
{
    const float row[] = {1, (float)(samples % 2)};
    const float y = 2 + 3 * row[1] + (samples % 4 < 2 ? 1 : -1) + read_sensor();
    float x[2];
    float errors[2];
    orthofit_stream_forget_f32(&stream, 1);
    orthofit_stream_add_f32(&stream, row, &y, 1);
    if (++samples % 20 == 0 &&
        orthofit_stream_ls_f32(&stream, x, NULL, NULL, work, work_len) == ORTHOFIT_OK &&
        orthofit_stream_covariance_f32(&stream, 0, NULL, errors, NULL, work, work_len) ==
            ORTHOFIT_OK) {
        Serial.print(F("slope "));
        Serial.print(x[1], 3);
        Serial.print(F(" +- "));
        Serial.println(errors[1], 3);
    }
    delay(1);
}
