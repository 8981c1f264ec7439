// SPDX-License-Identifier: Apache-2.0
#include "otbSARSubaperturesImageFilter.h"

#include "otbSARError.h"
#include "otbSARAzimuthSpectrum.h"

#include <vnl/algo/vnl_fft_1d.h>

namespace otb::sar
{
namespace
{

// In output pixels along azimuth.
constexpr Index BlockLength = 128;
constexpr Index BlockMargin = 16;
constexpr Index KeptLength = BlockLength - 2 * BlockMargin;
// Each edge of a band falls off over this share of it, so that the response dies away within the margin.
constexpr double RollOff = 0.125;

/** The transform takes lengths without other prime factors than 2, 3 and 5. */
Index SmoothAtMost(Index limit)
{
  for (Index length = limit; length > 1; --length)
  {
    Index rest = length;
    for (const Index factor : {2, 3, 5})
    {
      while (rest % factor == 0)
      {
        rest /= factor;
      }
    }
    if (rest == 1)
    {
      return length;
    }
  }
  return 1;
}

Index Wrapped(Index index, Index length)
{
  return (index % length + length) % length;
}

} // namespace

SubaperturesImageFilter::SubaperturesImageFilter()
{
  SetNumberOfRequiredInputs(1);
  AddImageOutput<BandsImage>(LeftOut);
}

void SubaperturesImageFilter::SetInput(const ComplexImage* image)
{
  SetImageInput(0, image);
}

BandsImage* SubaperturesImageFilter::GetFramesOutput()
{
  return OutputAs<BandsImage>(0);
}

std::array<Index, 2> SubaperturesImageFilter::GetStep() const
{
  const Rect step = Upright({0, 0, m_Settings.looks, m_Step});
  return {step.width, step.height};
}

Index SubaperturesImageFilter::GetMargin() const
{
  return 0;
}

Index SubaperturesImageFilter::WorkingBytesPerPixel() const
{
  return 0;
}

unsigned SubaperturesImageFilter::BandsOfOutput() const
{
  return m_Settings.frames;
}

Rect SubaperturesImageFilter::Upright(const Rect& rect) const
{
  return m_Settings.azimuth == Axis::Rows ? rect : Rect{rect.y, rect.x, rect.height, rect.width};
}

SceneWith<PlaneView<const ComplexPixel>> SubaperturesImageFilter::InputScene()
{
  return SceneOfInputs([this] { return BufferOf(InputAs<ComplexImage>(0)); });
}

void SubaperturesImageFilter::CheckSettings() const
{
  CheckRange("The number of frames", m_Settings.frames, 2, MaximumFrames);
  CheckRange("The overlap", m_Settings.overlap, 0, MaximumOverlap);
  CheckRange("The number of looks", m_Settings.looks, 1, std::min<double>(MaximumLooks, Upright(ImageRect()).width));
  CheckRange("The centroid", m_Settings.centroid.value_or(0), -0.5, 0.5);
  CheckRange("The bandwidth", m_Settings.bandwidth.value_or(1), LeastBandwidth, 1);
}

Findings SubaperturesImageFilter::EstimateStatistics()
{
  const AzimuthSpectrum spectrum(InputScene(), m_Settings.azimuth, m_Settings.centroid, m_Settings.bandwidth,
                                 m_Settings.isAtBaseband);
  const double width = spectrum.Bandwidth() / (1 + (m_Settings.frames - 1) * (1 - m_Settings.overlap));
  const Index length = Upright(ImageRect()).height;
  if (static_cast<double>(length) * width < 4)
  {
    throw Error("With ", m_Settings.frames, " frames, a resolution cell is ", std::lround(1 / width),
                " pixels along azimuth, and the image has only ", length, ". Ask for fewer frames, or for -overlap.");
  }
  m_Step = SmoothAtMost(static_cast<Index>(0.5 / width + 1e-9));
  MakeBands(spectrum, width);
  Findings findings = spectrum.Describe();
  findings.notes.push_back(
      Text("A frame resolves ", 1 / width, " input pixels along azimuth, and has one pixel for every ", m_Step,
           ". Frames lie ", width * (1 - m_Settings.overlap) / spectrum.Bandwidth(), " of the aperture time apart."));
  if (m_Settings.overlap > 0)
  {
    findings.warnings.emplace_back(
        "Overlapping frames are correlated. The calibrated estimator of SARTemporalDetection "
        "allows for that; the published one does not.");
  }
  return findings;
}

void SubaperturesImageFilter::MakeBands(const AzimuthSpectrum& spectrum, double width)
{
  const auto bins = static_cast<double>(BlockLength * m_Step);
  m_Bands.clear();
  for (int frame = 0; frame < m_Settings.frames; ++frame)
  {
    const double lowest =
        spectrum.Centroid() + spectrum.Bandwidth() / 2 - width * (1 + frame * (1 - m_Settings.overlap));
    Band& band = m_Bands.emplace_back(Band{static_cast<Index>(std::ceil(lowest * bins)), {}});
    double power = 0;
    for (Index bin = band.first; static_cast<double>(bin) < (lowest + width) * bins; ++bin)
    {
      const double frequency = static_cast<double>(bin) / bins;
      const double edge = std::min(frequency - lowest, lowest + width - frequency) / width;
      const double taper = std::pow(std::sin(M_PI_2 * std::clamp(edge / RollOff, 0.0, 1.0)), 2);
      power += taper * taper;
      // The phase puts each output pixel at the centre of the input pixels that it covers.
      band.weights.emplace_back(
          std::polar(taper / spectrum.Weight(frequency), M_PI * frequency * static_cast<double>(m_Step - 1)));
    }
    // Clutter keeps its mean power in every frame.
    double meanWeight = 0;
    for (int sample = 0; sample < 256; ++sample)
    {
      meanWeight += std::pow(spectrum.Weight(sample / 256.0), 2) / 256;
    }
    for (ComplexPixel& weight : band.weights)
    {
      weight *= static_cast<float>(std::sqrt(meanWeight / (power * bins)));
    }
  }
}

void SubaperturesImageFilter::GenerateOutputInformation()
{
  Superclass::GenerateOutputInformation();
  EstimateIfDue();
  BandsImage& output = *GetFramesOutput();
  const std::array<Index, 2> step = GetStep();
  auto spacing = output.GetSignedSpacing();
  auto origin = output.GetOrigin();
  for (const int axis : {0, 1})
  {
    origin[axis] += spacing[axis] * static_cast<double>(step[axis] - 1) / 2;
    spacing[axis] *= static_cast<double>(step[axis]);
  }
  output.SetOrigin(origin);
  output.SetSignedSpacing(spacing);
  output.SetLargestPossibleRegion(ToRegion(output, {0, 0, ImageRect().width / step[0], ImageRect().height / step[1]}));
}

void SubaperturesImageFilter::GenerateInputRequestedRegion()
{
  auto& input = const_cast<ComplexImage&>(InputAs<ComplexImage>(0));
  input.SetRequestedRegion(ToRegion(input, {0, 0, 1, 1}));
}

void SubaperturesImageFilter::SplitColumn(const PlaneView<const ComplexPixel>& input, Index block, const Rect& column,
                                          const PlaneView<float>& output) const
{
  const Index bins = BlockLength * m_Step;
  const Index start = block * KeptLength - BlockMargin;
  const Index length = Upright(ImageRect()).height;
  vnl_fft_1d<float> forward(static_cast<int>(bins));
  vnl_fft_1d<float> backward(BlockLength);
  std::vector<ComplexPixel> line(bins);
  std::vector<ComplexPixel> frame(BlockLength);
  std::vector<double> powers(m_Bands.size() * BlockLength);
  std::vector<Index> usable(BlockLength);
  for (Index x = column.x * m_Settings.looks; x < column.Right() * m_Settings.looks; ++x)
  {
    std::fill(line.begin(), line.end(), 0);
    for (Index y = std::max<Index>(start * m_Step, 0); y < std::min(start * m_Step + bins, length); ++y)
    {
      const Rect pixel = Upright({x, y, 1, 1});
      if (const ComplexPixel value = *input.At(pixel.x, pixel.y); !std::isnan(value.real()))
      {
        line[y - start * m_Step] = value;
        ++usable[y / m_Step - start];
      }
    }
    forward.transform(line.data(), -1);
    double* power = powers.data();
    for (const Band& band : m_Bands)
    {
      std::fill(frame.begin(), frame.end(), 0);
      Index bin = Wrapped(band.first, bins);
      for (std::size_t index = 0; index < band.weights.size(); ++index, bin = bin + 1 == bins ? 0 : bin + 1)
      {
        frame[index] = line[bin] * band.weights[index];
      }
      backward.transform(frame.data(), 1);
      power = std::transform(frame.begin(), frame.end(), power, power,
                             [](std::complex<double> value, double sum) { return sum + std::norm(value); });
    }
  }
  for (Index y = column.y; y < column.Bottom(); ++y)
  {
    const Rect pixel = Upright({column.x, y, 1, 1});
    for (std::size_t band = 0; band < m_Bands.size(); ++band)
    {
      output.At(pixel.x, pixel.y)[band] =
          2 * usable[y - start] > m_Step * m_Settings.looks
              ? static_cast<float>(std::sqrt(powers[band * BlockLength + y - start] * m_Step / usable[y - start]))
              : LeftOut;
    }
  }
}

void SubaperturesImageFilter::Generate(const Rect& region)
{
  constexpr Index piecePixels = 4 << 20;
  const auto scene = InputScene();
  const PlaneView<float> output = OutputBuffer<BandsImage>(0);
  const Rect wanted = Upright(region);
  const Index looks = m_Settings.looks;
  const Index columns = std::max<Index>(piecePixels / (BlockLength * m_Step * looks), 1);
  for (Index block = wanted.y / KeptLength; block * KeptLength < wanted.Bottom(); ++block)
  {
    for (Index x = wanted.x; x < wanted.Right(); x += columns)
    {
      const Rect piece = Rect{x, block * KeptLength, columns, KeptLength}.Within(wanted);
      const Rect source{piece.x * looks, (block * KeptLength - BlockMargin) * m_Step, piece.width * looks,
                        BlockLength * m_Step};
      const PlaneView<const ComplexPixel> input = scene.read(Upright(source).Within(scene.image));
      scene.threads.ForEach(piece.width,
                            [&](Index column) {
                              SplitColumn(input, block, {piece.x + column, piece.y, 1, piece.height}, output);
                            });
    }
  }
}

void SubaperturesImageFilter::PrintSelf(std::ostream& stream, itk::Indent indent) const
{
  Superclass::PrintSelf(stream, indent);
  const SettingsPrinter print{stream, indent};
  print("Frames", m_Settings.frames);
  print("Overlap", m_Settings.overlap);
  print("Looks", m_Settings.looks);
  print("Centroid", m_Settings.centroid);
  print("Bandwidth", m_Settings.bandwidth);
  print("AtBaseband", m_Settings.isAtBaseband);
  print("Azimuth", m_Settings.azimuth, {"rows", "columns"});
}

} // namespace otb::sar
