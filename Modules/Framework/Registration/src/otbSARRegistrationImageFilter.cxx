// SPDX-License-Identifier: Apache-2.0
#include "otbSARRegistrationImageFilter.h"

#include "otbSARError.h"

namespace otb::sar
{
namespace
{

// In pixels. A block has one shift. At a seam, that is the one that matches best on the block and a margin.
constexpr Index BlockSide = 4;
constexpr Index SeamMargin = 4;

float PixelAt(const PlaneView<const float>& pixels, Point place)
{
  const double x = place.x - static_cast<double>(pixels.rect.x);
  const double y = place.y - static_cast<double>(pixels.rect.y);
  return x >= 0 && y >= 0 && x < static_cast<double>(pixels.rect.width) && y < static_cast<double>(pixels.rect.height)
             ? *pixels.At(static_cast<Index>(place.x), static_cast<Index>(place.y))
             : LeftOut;
}

float InterpolatedAt(const PlaneView<const float>& pixels, Point place)
{
  const Point first{std::floor(place.x - 0.5) + 0.5, std::floor(place.y - 0.5) + 0.5};
  const auto alongRow = [&](double y)
  {
    const double left = PixelAt(pixels, {first.x, y});
    return left + (place.x - first.x) * (PixelAt(pixels, {first.x + 1, y}) - left);
  };
  const double upper = alongRow(first.y);
  return static_cast<float>(upper + (place.y - first.y) * (alongRow(first.y + 1) - upper));
}

/** The mapping around one block, where it is as good as linear. */
class LocalMapping
{
public:
  LocalMapping(const GridMapping& mapping, const Rect& block, Point shift) : m_Block(block)
  {
    const Point first{static_cast<double>(block.x) + 0.5 + shift.x, static_cast<double>(block.y) + 0.5 + shift.y};
    m_First = mapping(first);
    const auto stepTo = [&](Point next) { return Point{next.x - m_First.x, next.y - m_First.y}; };
    m_Column = stepTo(mapping({first.x + 1, first.y}));
    m_Row = stepTo(mapping({first.x, first.y + 1}));
    // Grids that are half a pixel apart would leave the choice of the nearest one to rounding errors.
    m_First = {m_First.x + 1e-4, m_First.y + 1e-4};
  }

  Point operator()(Index x, Index y) const
  {
    const auto right = static_cast<double>(x - m_Block.x);
    const auto down = static_cast<double>(y - m_Block.y);
    return {m_First.x + right * m_Column.x + down * m_Row.x, m_First.y + right * m_Column.y + down * m_Row.y};
  }

private:
  Rect m_Block;
  Point m_First;
  Point m_Column;
  Point m_Row;
};

/** The correlation of the amplitudes. Bright points weigh most, and they are what a wrong shift turns into changes. */
double MatchOf(const LocalMapping& mapping, const Rect& window, const PlaneView<const float>& reference,
               const PlaneView<const float>& moving)
{
  std::array<double, 3> sums{};
  for (Index y = window.y; y < window.Bottom(); ++y)
  {
    for (Index x = window.x; x < window.Right(); ++x)
    {
      if (const double a = *reference.At(x, y), b = PixelAt(moving, mapping(x, y)); !std::isunordered(a, b))
      {
        sums = {sums[0] + a * b, sums[1] + a * a, sums[2] + b * b};
      }
    }
  }
  return sums[0] > 0 ? sums[0] / std::sqrt(sums[1] * sums[2]) : 0;
}

} // namespace

RegistrationImageFilter::RegistrationImageFilter()
{
  ReleaseDataBeforeUpdateFlagOff();
}

Findings RegistrationImageFilter::Align(FloatImage& reference, FloatImage& moving, const GridMapping& onMoving)
{
  m_Reference = &reference;
  m_Moving = &moving;
  m_Sources = PipelineOf(*reference.GetSource());
  const std::vector<itk::ProcessObject::Pointer> more = PipelineOf(*moving.GetSource());
  m_Sources.insert(m_Sources.end(), more.begin(), more.end());
  m_Mapping = onMoving;
  m_Field.emplace(
      WholeImage(reference), [this](const Rect& patch, Point offset) { return ReadPatch(patch, offset); },
      ThreadsOf(*this));
  Modified();
  Findings findings{
      {onMoving.UsesGeoreferencing()
           ? "It is put on the grid of the reference by their georeferencing."
           : "No georeferencing relates it to the reference, so they are taken to start at the same pixel."},
      {}};
  findings.Add(m_Field->Describe());
  return findings;
}

PlaneView<const float> RegistrationImageFilter::ReadMoving(const Rect& rect)
{
  const Rect bounds = m_Mapping.value().BoundsOf(rect).Within(WholeImage(*m_Moving));
  return bounds.Area() > 0 ? SceneOf(*m_Moving).read(bounds) : PlaneView<const float>();
}

std::array<Plane<float>, 2> RegistrationImageFilter::ReadPatch(const Rect& patch, Point offset)
{
  std::array<Plane<float>, 2> planes{Plane<float>(patch), Plane<float>(patch)};
  CopyPixels(SceneOf(*m_Reference).read(patch), planes[0], patch);
  const PlaneView<const float> moving = ReadMoving(patch.Moved(std::lround(offset.x), std::lround(offset.y)));
  const GridMapping& mapping = m_Mapping.value();
  for (Index y = patch.y; y < patch.Bottom(); ++y)
  {
    for (Index x = patch.x; x < patch.Right(); ++x)
    {
      *planes[1].At(x, y) = InterpolatedAt(
          moving, mapping({static_cast<double>(x) + 0.5 + offset.x, static_cast<double>(y) + 0.5 + offset.y}));
    }
  }
  return planes;
}

void RegistrationImageFilter::GenerateOutputInformation()
{
  if (!m_Field)
  {
    throw Error("There are no images to register. Call Align first.");
  }
  GetOutput()->CopyInformation(m_Reference);
}

void RegistrationImageFilter::GenerateData()
{
  FloatImage& output = *GetOutput();
  Allocate(output, output.GetRequestedRegion());
  // A long strip of a turned image has far more pixels in its bounds than in itself.
  constexpr Index smallestPart = 512;
  std::vector<Rect> parts{BufferOf(output).rect};
  while (!parts.empty())
  {
    const Rect part = parts.back();
    parts.pop_back();
    const Index longer = std::max(part.width, part.height);
    if (longer <= smallestPart || m_Mapping.value().BoundsOf(part).Area() <= 2 * part.Padded(4).Area())
    {
      Draw(part);
      continue;
    }
    const Index right = part.width == longer ? longer / 2 : 0;
    const Index down = part.width == longer ? 0 : longer / 2;
    parts.push_back(part.Moved(right, down).Within(part));
    parts.push_back({part.x, part.y, right > 0 ? right : part.width, down > 0 ? down : part.height});
  }
}

void RegistrationImageFilter::Draw(const Rect& rect)
{
  const GridMapping& mapping = m_Mapping.value();
  const ShiftField& field = m_Field.value();
  const Rect image = WholeImage(*m_Reference);
  const Rect blocks = rect.Cells(BlockSide);
  const Rect seen = blocks.Pixels(BlockSide).Padded(SeamMargin);
  const PlaneView<const float> moving = ReadMoving(seen.Padded(field.Reach()));
  const PlaneView<const float> reference =
      field.HasSeams() ? SceneOf(*m_Reference).read(seen.Within(image)) : PlaneView<const float>();
  const PlaneView<float> output = BufferOf(*GetOutput());
  const auto drawBlock = [&](const Rect& block)
  {
    const Point centre{static_cast<double>(block.x) + BlockSide / 2.0, static_cast<double>(block.y) + BlockSide / 2.0};
    LocalMapping best(mapping, block, field.At(centre));
    double bestMatch = 0;
    for (const Point shift : field.ChoicesAt(centre))
    {
      const LocalMapping choice(mapping, block, shift);
      if (const double match = MatchOf(choice, block.Padded(SeamMargin).Within(image), reference, moving);
          match > bestMatch)
      {
        best = choice;
        bestMatch = match;
      }
    }
    const Rect part = block.Within(rect);
    for (Index y = part.y; y < part.Bottom(); ++y)
    {
      for (Index x = part.x; x < part.Right(); ++x)
      {
        *output.At(x, y) = PixelAt(moving, best(x, y));
      }
    }
  };
  ThreadsOf(*this).ForEachRow(blocks,
                              [&](const Rect& row)
                              {
                                for (Index x = row.x; x < row.Right(); ++x)
                                {
                                  drawBlock(Rect{x, row.y, 1, 1}.Pixels(BlockSide));
                                }
                              });
}

} // namespace otb::sar
