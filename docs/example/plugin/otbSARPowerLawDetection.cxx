// SPDX-License-Identifier: Apache-2.0
#include <otbSARDetectorApplication.h>
#include <otbSARStatisticDetector.h>

#include <cmath>
#include <numeric>

using namespace otb::sar;

/** The statistic is the root of (mean of I^v over a window)^(1/v), where I is the intensity and v the exponent. */
class PowerLawImageFilter : public StatisticDetector
{
public:
  using Self = PowerLawImageFilter;
  using Pointer = itk::SmartPointer<Self>;
  itkNewMacro(Self);
  itkTypeMacro(PowerLawImageFilter, StatisticDetector);

  itkSetMacro(Radius, int);
  itkSetMacro(Exponent, double);

private:
  static double Raised(double value, double exponent)
  {
    // The default is spared std::pow, which takes longer than all the rest.
    return exponent == 2 ? value * value : (exponent == 0.5 ? std::sqrt(value) : std::pow(value, exponent));
  }

  int StatisticRadius() const override
  {
    return m_Radius;
  }

  void ComputeStatistic(const PlaneView<const float>& amplitudes, const PlaneView<float>& statistic) const override
  {
    // A pixel that is left out counts as zero, so that the rate does not rise beside a mask or an edge.
    const Plane<double> powers(amplitudes.rect);
    std::transform(amplitudes.data, amplitudes.data + amplitudes.rect.Area(), powers.data,
                   [this](double amplitude)
                   { return std::isnan(amplitude) ? 0 : Raised(amplitude * amplitude, m_Exponent); });
    const int side = 2 * m_Radius + 1;
    for (Index y = statistic.rect.y; y < statistic.rect.Bottom(); ++y)
    {
      for (Index x = statistic.rect.x; x < statistic.rect.Right(); ++x)
      {
        double sum = 0;
        for (Index row = y - m_Radius; row <= y + m_Radius; ++row)
        {
          sum = std::accumulate(powers.At(x - m_Radius, row), powers.At(x + m_Radius + 1, row), sum);
        }
        *statistic.At(x, y) = static_cast<float>(std::sqrt(Raised(sum / (side * side), 1 / m_Exponent)));
      }
    }
  }

  int m_Radius = 1;
  double m_Exponent = 2;
};

class SARPowerLawDetection : public DetectorApplication
{
public:
  using Self = SARPowerLawDetection;
  using Pointer = itk::SmartPointer<Self>;
  itkNewMacro(Self);
  itkTypeMacro(SARPowerLawDetection, DetectorApplication);

private:
  Help Describe() const override
  {
    Help help;
    help.summary = "Finds targets that cover several pixels, each too weak to stand out alone.";
    help.description = "Sums a power of the intensity over a window, and tests the sum at a constant false-alarm rate.";
    help.limitations = "Objects come out larger by the radius, and false alarms come in small groups.";
    help.references = "SARGMMDetection, which tests single pixels.";
    help.authors = "The SARDetection project";
    return help;
  }

  void AddOptions() override
  {
    AddNumber("radius", "Radius", 1, "The window is twice this many pixels plus one a side, from 0 to 10.");
    AddNumber("exponent", "Exponent", 2,
              "From 0.25 to 3. A lower one suits even clutter and targets that fill the window.");
  }

  AmplitudeDetector::Pointer MakeDetector() const override
  {
    const auto filter = PowerLawImageFilter::New();
    filter->SetRadius(GetInteger("radius", 0, 10));
    filter->SetExponent(GetReal("exponent", 0.25, 3));
    return filter.GetPointer();
  }
};

OTB_APPLICATION_EXPORT(SARPowerLawDetection)
