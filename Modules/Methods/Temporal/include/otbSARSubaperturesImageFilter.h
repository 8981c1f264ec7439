// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARSubaperturesImageFilter_h
#define otbSARSubaperturesImageFilter_h

#include "otbSARSceneFilter.h"

namespace otb::sar
{

class AzimuthSpectrum;

/** Splits the azimuth spectrum of a complex image into frames, which are the amplitude bands of a smaller image.
 *
 * Frame n, from 0 to N - 1, is the modulus of the inverse transform of \f$ S(f) \, H_n(f) / A(f) \f$, where S is the
 * spectrum along azimuth, A its mean amplitude, and H_n a tapered band of width and upper edge
 * \f[ b = B / (1 + (N - 1)(1 - o)), \quad f_n = f_c + B / 2 - n \, b \, (1 - o) \f]
 * with B the bandwidth, f_c the Doppler centroid and o the overlap. The first frame has the highest Doppler frequency,
 * which is the earliest time if azimuth time grows with the pixels.
 *
 * Blocks of 128 output pixels along azimuth, tied to the image, are transformed whole; the middle 96 are kept. The
 * filter streams its own input, a few megabytes at a time. Pixels that are left out count as zero, and so does the
 * outside. The size of the output follows from the bandwidth, so the output information takes a sample of the pixels.
 *
 * Such frames are the input of Chen, Yang, Wang and Li, Journal of Radars, 2022. */
class SubaperturesImageFilter : public SceneFilter
{
public:
  using Self = SubaperturesImageFilter;
  using Superclass = SceneFilter;
  using Pointer = itk::SmartPointer<Self>;
  itkNewMacro(Self);
  itkTypeMacro(SubaperturesImageFilter, SceneFilter);

  static constexpr int MaximumFrames = 1000;
  static constexpr int MaximumLooks = 1000;
  static constexpr double MaximumOverlap = 0.95;
  static constexpr double LeastBandwidth = 0.05;

  struct Settings
  {
    int frames = 100;
    /** The share of a frame's band that the next one has too. */
    double overlap = 0;
    /** The intensities of this many pixels along range are averaged into one. */
    int looks = 1;
    Axis azimuth = Axis::Rows;
    /** The Doppler centroid and the bandwidth, over the sampling rate (the PRF of a stripmap image). Unset, they are
     * estimated. */
    std::optional<double> centroid = std::nullopt;
    std::optional<double> bandwidth = std::nullopt;
    /** The centroid is known to be the same everywhere, so it is not checked. */
    bool isAtBaseband = false;
  };

  void SetInput(const ComplexImage* image);
  otbSARSetGetMacro(Settings, Settings);

  BandsImage* GetFramesOutput();

  /** Once the output information is up to date: how many input columns and rows make one output pixel. */
  std::array<Index, 2> GetStep() const;

  Index GetMargin() const override;

protected:
  SubaperturesImageFilter();

  void CheckSettings() const override;
  Findings EstimateStatistics() override;
  void Generate(const Rect& region) override;
  Index WorkingBytesPerPixel() const override;
  unsigned BandsOfOutput() const override;

  void GenerateOutputInformation() override;
  void GenerateInputRequestedRegion() override;

  void PrintSelf(std::ostream& stream, itk::Indent indent) const override;

private:
  using itk::ProcessObject::SetInput;

  /** What one frame takes of a block's spectrum: consecutive bins from `first`, which may be negative. */
  struct Band
  {
    Index first;
    std::vector<ComplexPixel> weights;
  };

  SceneWith<PlaneView<const ComplexPixel>> InputScene();
  /** Turns a rectangle so that range is x and azimuth is y; or back. */
  Rect Upright(const Rect& rect) const;
  void MakeBands(const AzimuthSpectrum& spectrum, double width);
  /** One upright column of the output, within one block. */
  void SplitColumn(const PlaneView<const ComplexPixel>& input, Index block, const Rect& column,
                   const PlaneView<float>& output) const;

  Settings m_Settings;
  Index m_Step = 1;
  std::vector<Band> m_Bands;
};

} // namespace otb::sar

#endif
