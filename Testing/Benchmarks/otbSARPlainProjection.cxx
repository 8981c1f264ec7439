// SPDX-License-Identifier: Apache-2.0
// The yardstick for SARBackProjection: the textbook's loop on one thread, with a square root, a linear interpolation
// and the C library's sine for each pixel and pulse. It has the geometry of Gotcha. Reading and compressing the pulses
// are not counted against it. Prints its pixel-pulses a second.
#include <chrono>
#include <cmath>
#include <complex>
#include <cstdio>
#include <numeric>
#include <vector>

namespace otb::sar
{

void TimePlainProjection()
{
  constexpr int side = 512;
  constexpr int pulses = 469;
  constexpr int bins = 4096;
  constexpr double spacing = 0.2;
  constexpr double binsPerMetre = 40;
  constexpr double cyclesPerMetre = 2 / 0.0312;
  std::vector<std::complex<float>> profiles(std::size_t{pulses} * bins);
  for (std::size_t index = 0; index < profiles.size(); ++index)
  {
    profiles[index] = std::polar(1.0F, static_cast<float>(index % 1009));
  }
  std::vector<std::complex<float>> image(std::size_t{side} * side);
  const auto start = std::chrono::steady_clock::now();
  for (int pulse = 0; pulse < pulses; ++pulse)
  {
    const double x = 7090 * std::cos(pulse * 1.49e-4);
    const double y = 7090 * std::sin(pulse * 1.49e-4);
    const double z = 7280;
    const double reference = std::sqrt(x * x + y * y + z * z);
    const std::complex<float>* profile = &profiles[std::size_t{bins} * pulse];
    std::complex<float>* pixel = image.data();
    for (int row = -side / 2; row < side / 2; ++row)
    {
      for (int column = -side / 2; column < side / 2; ++column)
      {
        const double dx = x - column * spacing;
        const double dy = y - row * spacing;
        const double range = std::sqrt(dx * dx + dy * dy + z * z) - reference;
        const double place = range * binsPerMetre + bins / 2.0;
        const auto bin = static_cast<int>(place);
        const std::complex<float> echo =
            profile[bin] + static_cast<float>(place - bin) * (profile[bin + 1] - profile[bin]);
        const double cycles = cyclesPerMetre * range;
        const auto phase = static_cast<float>(2 * M_PI * (cycles - static_cast<int>(cycles)));
        const float cosine = std::cos(phase);
        const float sine = std::sin(phase);
        *pixel++ += std::complex(echo.real() * cosine - echo.imag() * sine, echo.real() * sine + echo.imag() * cosine);
      }
    }
  }
  const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;
  // The sum keeps the compiler from dropping the work.
  std::printf("%.0f %g\n", 1.0 * side * side * pulses / seconds.count(),
              std::abs(std::accumulate(image.begin(), image.end(), std::complex<float>())));
}

} // namespace otb::sar

int main()
{
  otb::sar::TimePlainProjection();
}
